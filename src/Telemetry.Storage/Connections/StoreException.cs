using System.Text.RegularExpressions;

namespace Telemetry.Storage.Connections;

/// <summary>ClickHouse refused a statement, or could not be reached.</summary>
internal sealed partial class StoreException(string error, Exception? cause = null) : SigtelException(Plain(error), cause)
{
    /// <summary>Nothing answered, as opposed to an answer of no.</summary>
    public bool Unreachable { get; init; }

    public static SigtelException NotOneReadingStatement() =>
        new("A query must be one statement that only reads, such as SELECT, SHOW or DESCRIBE.");

    private static string Plain(string error) => $"ClickHouse: {Noise().Replace(error, "").Trim()}";

    [GeneratedRegex(@"Code: \d+\. DB::Exception: | \(version (?:[^()]|\([^)]*\))*\)|,? Stack trace[\s\S]*")]
    private static partial Regex Noise();
}
