using System.Globalization;
using System.Text.RegularExpressions;

namespace Telemetry.Formats.Timestamps;

/// <summary>Reads the dates of test records. One that could be either way round needs the file or the user to say which.</summary>
internal sealed partial class RecordDates
{
    private static readonly string[] Unambiguous =
    [
        "yyyy-M-d", "yyyy/M/d", "yyyy.M.d", "yyyyMMdd", "d MMM yyyy", "d MMMM yyyy", "d-MMM-yyyy", "d-MMM-yy", "MMM d, yyyy",
        "MMMM d, yyyy", "MMM d yyyy", "MMMM d yyyy",
    ];

    private readonly DateOrder? _order;

    public RecordDates(IEnumerable<string> all, DateOrder? given)
    {
        var shown = all.Select(text => new[] { DateOrder.Mdy, DateOrder.Dmy }.Where(order => InOrder(text, order) is not null).ToList())
            .Where(orders => orders.Count == 1).Select(orders => orders[0]).Distinct().ToList();
        _order = given ?? (shown is [var only] ? only : null);
    }

    /// <returns>Null, or why it is no date.</returns>
    public string? Read(string text, out DateOnly date)
    {
        var (monthFirst, dayFirst) = (InOrder(text, DateOrder.Mdy), InOrder(text, DateOrder.Dmy));
        var read = Exact(text, Unambiguous) ?? _order switch
        {
            { } order => InOrder(text, order),
            _ => monthFirst is null || dayFirst is null || monthFirst == dayFirst ? monthFirst ?? dayFirst : null,
        };
        date = read.GetValueOrDefault();
        return read is { Year: >= 1900 and < 2200 } ? null
            : read is null && monthFirst is not null && dayFirst is not null
                ? $"the date {TextFile.Quote(text)} could have its month or its day first; write it like 2026-03-02, or give --date-order"
            : $"{TextFile.Quote(text)} is not a date; write it like 2026-03-02";
    }

    private static DateOnly? InOrder(string text, DateOrder order) => Exact(
        text.Replace('.', '/').Replace('-', '/'),
        order switch { DateOrder.Mdy => ["M/d/yyyy", "M/d/yy"], DateOrder.Dmy => ["d/M/yyyy", "d/M/yy"], _ => ["yy/M/d"] });

    private static DateOnly? Exact(string text, string[] formats) => DateOnly.TryParseExact(
        TimeOfDay().Replace(text, ""), formats, CultureInfo.InvariantCulture, DateTimeStyles.AllowWhiteSpaces, out var date) ? date : null;

    [GeneratedRegex(@"[T ] *[0-9]{1,2}:[0-9]{2}.*$")]
    private static partial Regex TimeOfDay();
}
