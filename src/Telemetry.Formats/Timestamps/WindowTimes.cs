using System.Text;

namespace Telemetry.Formats.Timestamps;

/// <summary>Reads the starts and ends of one file's maintenance windows, spelled in any way that a log's times may be.</summary>
internal sealed class WindowTimes
{
    private const string Example = "Write a date and a time of day, like 2026-03-02 14:30.";

    private readonly ReadingOptions _options;
    private readonly DateOrder? _order;
    private readonly string _path;
    private readonly IReadingLog _log;
    private bool _assumedUtc;

    /// <param name="all">Every time in the file, as one may show whether the day or the month comes first in the others.</param>
    /// <exception cref="SigtelException">Nothing shows that.</exception>
    public WindowTimes(string path, IEnumerable<string> all, ReadingOptions options, IReadingLog log)
    {
        var clues = new DateClues(needSeconds: false);
        foreach (var text in all.Select(Encoding.UTF8.GetBytes))
        {
            if (SpelledTime.Parse(text) is { } spelled) clues.Note(spelled, text);
        }

        (_path, _options, _log) = (path, options, log);
        _order = clues.Settle(path, options.DateOrder, [], log);
    }

    /// <param name="zone">For a time with no offset.</param>
    /// <returns>Null, or what is wrong with the text and how to mend it.</returns>
    public (string Error, string Remedy)? Read(string text, string? zone, out long time)
    {
        var utf8 = Encoding.UTF8.GetBytes(text);
        var kind = default(TimeParser).Parse(utf8, out time);
        if (kind == TimeKind.Invalid && LooseTimes.Read(utf8, _order, clues: null, out time, out kind) is not null)
        {
            var inOrder = _order is { } order ? $" with its date in the order {order.Word()}" : "";
            return ($"is not a time{inOrder}", Example);
        }

        // A small number is a spreadsheet's count of days, or Unix seconds.
        if (time is < 365 * Times.Day or >= Times.End) return ("is not a time between 1971 and 2199", Example);
        return kind == TimeKind.Local ? ToUtc(zone, ref time) : null;
    }

    private (string Error, string Remedy)? ToUtc(string? zone, ref long time)
    {
        if (zone is null)
        {
            if (!_assumedUtc)
            {
                _log.Warn($"{_path}: some times have no offset and no time zone applies, so they are read as UTC. "
                    + "Set 'timezone' in the territory, or give --timezone.");
            }

            _assumedUtc = true;
            return null;
        }

        var occurrences = new LocalClock(zone).ToUtc(time, out var first, out var second);
        var pass = _options.RepeatedHour;
        time = pass == RepeatedHour.Second ? second : first;
        return occurrences switch
        {
            0 => ($"never occurred in {zone}, where clocks went forward", "Write it with its offset."),
            2 when pass is null =>
                ($"occurred twice in {zone}, where clocks went back", "Write it with its offset, or give --repeated-hour."),
            _ => null,
        };
    }
}
