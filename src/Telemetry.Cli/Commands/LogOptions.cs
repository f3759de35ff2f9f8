using System.CommandLine;
using Telemetry.Cli.Arguments;
using Telemetry.Formats;

namespace Telemetry.Cli.Commands;

/// <summary>The options that settle what a log leaves in doubt, for every command that reads logs.</summary>
internal static class LogOptions
{
    public static readonly Option<string> Dates = Settings.Option<DateOrder>("--date-order", "How to read a date such as 03/02/2026.");

    private static readonly Option<string> Hour =
        Settings.Option<RepeatedHour>("--repeated-hour", "The pass through the hour that clocks repeat, where a log does not show it.");

    private static readonly Option<string> Mark = Settings.Option<DecimalMark>("--decimal-mark", "How to read a value such as 1,234.");

    private static readonly Option<string> Encoding =
        Settings.Option("--encoding", "NAME", "The code page of logs that have no byte-order mark. Like windows-1251.");

    private static readonly Option<string> Unit = Settings.Option("--unit", "NAME", "The unit of logs that have no column for it.");

    private static readonly Option<string[]> Columns =
        new("--column") { HelpName = "FIELD=HEADING", Description = "Which column holds a field, as in point=Input. It can be repeated." };

    public static Command WithLogOptions(this Command command)
    {
        foreach (var option in new Option[] { CommonOptions.TimeZone, Dates, Hour, Mark, Encoding, Unit, Columns }) command.Add(option);
        return command;
    }

    public static ReadingOptions Read(Settings settings) => new()
    {
        DateOrder = settings.Choice<DateOrder>(Dates),
        RepeatedHour = settings.Choice<RepeatedHour>(Hour),
        DecimalMark = settings.Choice<DecimalMark>(Mark),
        Encoding = settings.Text(Encoding) is not { } name ? null : CodePages.Named(name)
            ?? throw new SigtelException($"--encoding {TextFile.Quote(name)} is not known. Use a name like windows-1251 or shift_jis."),
        Unit = settings.Text(Unit),
        Columns = ReadColumns(settings.All(Columns)),
    };

    private static Dictionary<Column, string>? ReadColumns(string[] given)
    {
        // Outside the command line, a heading of several words arrives in pieces.
        List<string> entries = [];
        foreach (var piece in given)
        {
            if (piece.Contains('=') || entries.Count == 0) entries.Add(piece);
            else entries[^1] += $" {piece}";
        }

        Dictionary<Column, string> columns = [];
        foreach (var entry in entries)
        {
            if (entry.Split('=', 2, StringSplitOptions.TrimEntries) is not [var field, [_, ..] heading]
                || Words.Parse<Column>(field) is not { } column || !columns.TryAdd(column, heading))
            {
                throw new SigtelException($"--column is {TextFile.Quote(entry)}, but must be FIELD=HEADING, "
                    + $"once for any of {string.Join(", ", Words.All<Column>())}.");
            }
        }

        return columns.Count > 0 ? columns : null;
    }
}
