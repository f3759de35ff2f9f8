namespace Telemetry.Model;

/// <summary>Bounds on input, each far above real use. docs/formats.md lists them.</summary>
internal static class Limits
{
    public const int LineBytes = 64 * 1024;
    public const int RequestBytes = 32 * 1024 * 1024;
    public const int Connections = 10_000;
    public const int NameBytes = 256;
    public const int DistinctNames = 2_000_000;
    public const int YamlFileBytes = 16 * 1024 * 1024;
    public const int YamlNodes = 2_000_000;
    public const int Nesting = 64;
}
