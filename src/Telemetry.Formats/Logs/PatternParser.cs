using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;

namespace Telemetry.Formats;

/// <summary>A log pattern whose file pattern matched, with what it took from the file's name.</summary>
/// <param name="OnlyUnit">The territory's one recorder, for patterns with no unit group.</param>
internal sealed record MatchedPattern(LogPattern Pattern, Match File, string OnlyUnit);

/// <summary>Reads any line-based log through a territory's patterns. Lines that match none are skipped and counted.</summary>
internal sealed class PatternParser(
    EventIntake intake, IReadOnlyList<MatchedPattern> patterns, bool beginsTheEveningBefore) : LineParser(intake)
{
    private long _skipped;

    public Midnights Midnights { get; } = new();

    public long Matched { get; private set; }

    public static List<MatchedPattern> For(string path, Railroad railroad) =>
    [
        .. railroad.Territories.SelectMany(territory => territory.Logs, (territory, log) =>
                new MatchedPattern(log, log.File.Match(Path.GetFileName(path)), territory.Recorders is [var only] ? only.Unit : ""))
            .Where(pattern => pattern.File.Success),
    ];

    protected override string? ParseLine(ReadOnlySpan<byte> line)
    {
        var text = (Utf8.IsValid(line) ? Encoding.UTF8 : Encoding.Latin1).GetString(WithoutMark(line));
        try
        {
            foreach (var pattern in patterns)
            {
                if (pattern.Pattern.Line.Match(text) is { Success: true } match) return Add(pattern, match);
            }
        }
        catch (RegexMatchTimeoutException e)
        {
            throw new SigtelException(
                $"The log pattern {TextFile.Quote(e.Pattern)} took over a second on line {Line}. Remove its nested repeats.", e);
        }

        if (!string.IsNullOrWhiteSpace(text)) _skipped++;
        return null;
    }

    protected override void Finish()
    {
        if (_skipped > 0) Intake.Warn($"skipped {Words.Counted(_skipped, "line")} that no pattern matches.");
        if (beginsTheEveningBefore) Intake.Warn("its first lines are read as the evening before the date in its name.");
    }

    private string? Add(MatchedPattern pattern, Match line)
    {
        string Group(string name) => (line.Groups[name].Success ? line : pattern.File).Groups[name].Value.Trim();
        byte[] Bytes(string name) => Encoding.UTF8.GetBytes(Group(name));

        Matched++;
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
