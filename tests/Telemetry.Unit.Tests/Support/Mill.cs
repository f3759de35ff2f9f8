using Telemetry.Formats.Territories;

namespace Telemetry.Tests;

/// <summary>The territory that has each of the keys for real operations.</summary>
internal static class Mill
{
    public static string Path => Repo.Case("operations/territory.yaml");

    public static string Scenarios => Repo.Case("operations/scenarios.yaml");

    public static Railroad Railroad => TerritoryFiles.Load(Path).OrThrow();

    public static LoadedTerritories With(string old, string replacement)
    {
        var yaml = File.ReadAllText(Path);
        Assert.Contains(old, yaml, StringComparison.Ordinal);
        return TerritoryFiles.Parse(("mill.yaml", yaml.Replace(old, replacement, StringComparison.Ordinal)));
    }
}
