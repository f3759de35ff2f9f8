namespace Telemetry.Live.Tests;

/// <summary>A seed's territory files, as they are edited.</summary>
internal sealed record TerritoryFolder(string? LineYaml)
{
    public const string West = "west";

    public string EastName { get; init; } = "east";

    public string WestTimeLocking { get; init; } = "3m";

    /// <summary>Junction EB has been moved from the east to the west.</summary>
    public bool IsMoved { get; init; }

    public bool LacksJunction { get; init; }

    public bool LacksEast { get; init; }

    /// <summary>Is written into every file, where it changes no verdict.</summary>
    public int Edition { get; init; }

    public Railroad Load()
    {
        Junction[] second = LacksJunction ? [] : [new("EB")];
        string?[] files =
        [
            LineYaml?.Replace("railroad: Simulated Railroad\n", "", StringComparison.Ordinal),
            Junction.TerritoryOf(Traffic.Yard, new Junction("Y1")),
            LacksEast ? null : Junction.TerritoryOf(EastName, [new("EA"), .. IsMoved ? [] : second]),
            Junction.TerritoryOf(West, [new("WA", WestTimeLocking), .. IsMoved ? second : []]),
        ];
        return Junction.RailroadOf(files.OfType<string>().Select(yaml => $"railroad: Edition {Edition}\n{yaml}"));
    }
}
