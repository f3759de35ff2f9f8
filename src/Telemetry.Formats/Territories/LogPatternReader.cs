using System.Text.RegularExpressions;
using Telemetry.Formats.Timestamps;
using Telemetry.Formats.YamlReading;

namespace Telemetry.Formats.Territories;

/// <summary>Reads an entry of a territory's logs.</summary>
internal static class LogPatternReader
{
    private static readonly string[] Groups = ["date", "time", "unit", "point", "value", "seq"];
    private static readonly TimeSpan MatchTime = TimeSpan.FromMilliseconds(Limits.MatchTime);

    public static LogPattern? Read(Fields source, Territory territory)
    {
        var (file, line) = (ReadPattern(source.Required("file"), RegexOptions.IgnoreCase), ReadPattern(source.Required("line")));
        var format = source["time_format"]?.Text();
        if (format is not null && !PatternTime.IsFormat(format))
            source["time_format"]!.Fail($"{TextFile.Quote(format)} is not a time format.", "Write it like MM/dd/yyyy HH:mm:ss.fff.");
        if (file is null || line is null) return null;

        // With one recorder there is no doubt whose log it is.
        string[] needed = territory.Recorders.Count == 1 ? ["time", "point", "value"] : ["time", "unit", "point", "value"];
        foreach (var group in needed.Except([.. file.GetGroupNames(), .. line.GetGroupNames()]))
            source["line"]!.Fail($"Neither pattern has a group named '{group}'.", $"Add (?<{group}>...) to one.");
        return new LogPattern(file, line, format);
    }

    private static Regex? ReadPattern(Field? field, RegexOptions options = default)
    {
        if (field?.Text() is not { } text) return null;
        try
        {
            var pattern =
                new Regex(text.Replace("(?P<", "(?<", StringComparison.Ordinal), options | RegexOptions.CultureInvariant, MatchTime);
            foreach (var group in pattern.GetGroupNames().Where(name => !char.IsDigit(name[0])).Except(Groups))
                field.Fail($"The group '{group}' is not a field of an event.", Problems.Choose(group, Groups));
            return pattern;
        }
        catch (RegexParseException e)
        {
            field.Fail($"'{field.Name}' is not a regular expression: {e.Error} at character {e.Offset}.",
                "Mend it, and keep it in single quotes.");
            return null;
        }
    }
}
