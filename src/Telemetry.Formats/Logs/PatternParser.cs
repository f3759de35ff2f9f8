using System.Diagnostics;
using System.Text;
using System.Text.RegularExpressions;
using Telemetry.Formats.Events;
using Telemetry.Formats.Timestamps;

namespace Telemetry.Formats.Logs;

/// <summary>A log pattern whose file pattern matched, with what it took from the file's name.</summary>
/// <param name="OnlyUnit">The territory's one recorder, for patterns with no unit group.</param>
internal sealed record MatchedPattern(LogPattern Pattern, Match File, string OnlyUnit);

/// <summary>Reads any line-based log through a territory's patterns. Lines that match none are skipped and counted.</summary>
internal sealed class PatternParser(
    EventIntake intake, IReadOnlyList<MatchedPattern> patterns, bool beginsTheEveningBefore) : LineParser(intake)
{
    private long _skipped;
    private long _matched;
    private TimeSpan _spent;

    public Midnights Midnights { get; } = new();

    protected override bool DecodesForItself => true;

    public static List<MatchedPattern> For(string fileName, Railroad railroad) =>
    [
        .. railroad.Territories.SelectMany(territory => territory.Logs, (territory, log) =>
                new MatchedPattern(log, Match(log.File, fileName, line: 0), territory.Recorders is [var only] ? only.Unit : ""))
            .Where(pattern => pattern.File.Success),
    ];

    protected override string? ParseLine(ReadOnlySpan<byte> line)
    {
        var text = CodePages.Decode(WithoutMark(line));
        foreach (var pattern in patterns)
        {
            // A pattern that is just short of the limit on every line would take days over a file.
            var start = Stopwatch.GetTimestamp();
            var match = Match(pattern.Pattern.Line, text, Line);
            if ((_spent += Stopwatch.GetElapsedTime(start)).TotalMilliseconds > Limits.PatternTime + Line)
                throw TooSlow(pattern.Pattern.Line, $"over {Times.Spoken(Limits.PatternTime)} on the first {Words.Counted(Line, "line")}");
            if (!match.Success) continue;
            WarnOfCodePage(line);
            return Add(pattern, match);
        }

        if (!string.IsNullOrWhiteSpace(text)) _skipped++;
        return null;
    }

    protected override void Finish()
    {
        if (_matched == 0) Intake.Warn("not one line matches the territory's pattern for it.");
        if (_skipped > 0) Intake.Warn($"skipped {Words.Counted(_skipped, "line")} that no pattern matches.");
        if (beginsTheEveningBefore) Intake.Warn("its first lines are read as the evening before the date in its name.");
    }

    /// <param name="line">0 for a file's name.</param>
    private static Match Match(Regex pattern, string text, long line)
    {
        try
        {
            return pattern.Match(text);
        }
        catch (RegexMatchTimeoutException)
        {
            throw TooSlow(pattern, $"over a second on {(line == 0 ? $"the name {TextFile.Quote(text)}" : $"line {line}")}");
        }
    }

    private static SigtelException TooSlow(Regex pattern, string took) =>
        new($"The log pattern {TextFile.Quote(pattern.ToString())} took {took}. Remove its nested repeats.");

    private string? Add(MatchedPattern pattern, Match line)
    {
        string Group(string name) => (line.Groups[name].Success ? line : pattern.File).Groups[name].Value.Trim();
        byte[] Bytes(string name) => Encoding.UTF8.GetBytes(Group(name));

        _matched++;
        var (format, spelled) = (pattern.Pattern.TimeFormat, $"{Group("date")} {Group("time")}".Trim());
        var kind = PatternTime.Parse(Group("date"), Group("time"), format, out var time, out var timeOfDay);
        if (kind == TimeKind.Invalid)
        {
            return $"time {TextFile.Quote(spelled)} is not a date and time "
                + (format is null ? "in ISO 8601; give the log a 'time_format'" : $"in the format {TextFile.Quote(format)}, with a year");
        }

        if (timeOfDay is { } clock && !line.Groups["date"].Success)
            time += (Midnights.DayOf(clock) - (beginsTheEveningBefore ? 1 : 0)) * Times.Day;
        return Intake.Add(time, kind, new EventFields
        {
            Time = Encoding.UTF8.GetBytes(spelled),
            Unit = Group("unit").Length > 0 ? Bytes("unit") : Encoding.UTF8.GetBytes(pattern.OnlyUnit),
            Point = Bytes("point"),
            Value = Bytes("value"),
            Seq = Bytes("seq"),
        });
    }
}
