using System.Text;

namespace Telemetry.Formats;

internal enum DateOrder { Mdy, Dmy, Ymd }

internal enum RepeatedHour { First, Second }

internal enum DecimalMark { Comma, Point }

/// <summary>What the user says of their logs, where a log cannot say it for itself.</summary>
internal sealed record ReadingOptions
{
    public DateOrder? DateOrder { get; init; }

    public RepeatedHour? RepeatedHour { get; init; }

    public DecimalMark? DecimalMark { get; init; }

    /// <summary>For files with no byte-order mark.</summary>
    public Encoding? Encoding { get; init; }

    /// <summary>For files with no column for it.</summary>
    public string? Unit { get; init; }

    /// <summary>The heading of each column that the user has named.</summary>
    public IReadOnlyDictionary<Column, string>? Columns { get; init; }
}
