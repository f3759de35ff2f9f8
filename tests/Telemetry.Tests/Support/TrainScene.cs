namespace Telemetry.Tests;

/// <summary>A scene's territory file and event lines.</summary>
internal sealed record TrainScene(string Territory, string[] Lines)
{
    public Railroad Railroad => TerritoryFiles.Load(Territory).OrThrow();

    public static TrainScene Named(string name) => new(
        Repo.At($"tests/Telemetry.Tests/Scenes/{name}/territory.yaml"),
        File.ReadAllLines(Repo.At($"tests/Telemetry.Tests/Scenes/{name}/events.csv"))[1..]);
}
