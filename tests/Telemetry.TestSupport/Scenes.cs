using Telemetry.Formats.Territories;

namespace Telemetry.Tests;

/// <summary>The logs of accidents and ordinary work under Scenes/, each with its own territory.</summary>
internal static class Scenes
{
    private static readonly string Folder = Repo.At("tests/Scenes");

    public static IEnumerable<string> Names => Directory.GetDirectories(Folder).Select(path => Path.GetFileName(path)).Order();

    public static string File(string name, string file) => Path.Join(Folder, name, file);

    public static string Territory(string name) => File(name, "territory.yaml");

    public static Railroad Railroad(string name) => TerritoryFiles.Parse([(name, System.IO.File.ReadAllText(Territory(name)))]).OrThrow();

    /// <summary>Without the header.</summary>
    public static string[] Lines(string name) => System.IO.File.ReadAllLines(File(name, "events.csv"))[1..];

    public static Heard Judge(string name, IEnumerable<string> lines) => Scenario.Judge(Railroad(name), Simulated.File(lines));
}
