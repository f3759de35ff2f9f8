namespace Telemetry.Model;

/// <summary>Bounds on input, each far above real use. docs/formats.md lists them.</summary>
internal static class Limits
{
    public const int LineBytes = 64 * 1024;
    public const int Columns = 1024;
    public const int RowLines = 50;
    public const int HeaderLines = 100;
    public const int Expansion = 250;
    public const int ExpansionFloorBytes = 64 * 1024 * 1024;
    public const int ArchiveNesting = 4;
    public const int ArchiveMembers = 100_000;
    public const int WorkbookBytes = 1024 * 1024 * 1024;
    public const int RequestBytes = 32 * 1024 * 1024;
    public const int Connections = 10_000;
    public const int NameBytes = 256;
    public const int DistinctNames = 2_000_000;
    public const int YamlFileBytes = 16 * 1024 * 1024;
    public const int YamlNodes = 2_000_000;
    public const int Nesting = 64;
    public const long ScenarioTime = Times.Day;
    public const long MatchTime = Times.Second;

    /// <summary>What a pattern may spend on a whole file, besides a millisecond for each line.</summary>
    public const long PatternTime = 5 * Times.Second;
}
