using System.CommandLine;
using System.Text.Json;
using Telemetry.Cli.Arguments;
using Telemetry.Cli.Output;

namespace Telemetry.Cli.Commands;

internal static class RulesCommand
{
    private static readonly Option<string> Format =
        Settings.Option<OutputFormat>("--format", "How to print the rules. The default is a table.");

    private static readonly Option<string> ByDefect = Flag.Named("--coverage", "List each defect code, and how it comes to light.");
    private static readonly Option<string> Reference = Flag.Named("--reference", "Print the whole rule reference, as Markdown.");

    public static Command Create() =>
        Settings.Run(new Command("rules", "List the rules and their basis in 49 CFR Part 236.") { Format, ByDefect, Reference }, Run);

    private static ExitStatus Run(Settings settings)
    {
        var format = settings.Choice<OutputFormat>(Format) ?? default;
        if (settings.IsSet(Reference)) RuleReference.Write();
        else if (settings.IsSet(ByDefect)) CoverageOutput.Write(format);
        else WriteRules(format);
        return ExitStatus.Done;
    }

    private static void WriteRules(OutputFormat format)
    {
        switch (format)
        {
            case OutputFormat.Jsonl:
                Lines.Json(Rule.All, Write);
                break;
            case OutputFormat.Csv:
                Lines.Csv(
                    ["rule", "severity", "reportable", "subject", "sections", "defect_codes", "meaning"], Rule.All.Select(rule => new[]
                {
                    rule.Name, rule.Severity.Word(), rule.Reportable ? "true" : "false", rule.Subject,
                    string.Join(' ', Sections(rule)), string.Join(' ', DefectCodes(rule)), rule.Meaning,
                }));
                break;
            default:
                Table.Write(["RULE", "SEVERITY", "REPORTABLE", "49 CFR"], Rule.All.Select(rule => new Table.Row(
                    [rule.Name, rule.Severity.Word(), rule.Reportable ? "yes" : "no", string.Join(' ', Sections(rule))], rule.Meaning,
                    rule.Severity)));
                break;
        }
    }

    private static IEnumerable<string> Sections(Rule rule) => rule.Basis.Select(basis => basis.Section).OfType<string>().Distinct();

    private static IEnumerable<string> DefectCodes(Rule rule) => rule.Basis.Select(basis => basis.DefectCode).OfType<string>();

    private static void Write(Utf8JsonWriter json, Rule rule)
    {
        void WriteList(string name, IEnumerable<string> items)
        {
            json.WriteStartArray(name);
            foreach (var item in items) json.WriteStringValue(item);
            json.WriteEndArray();
        }

        json.WriteStartObject();
        json.WriteString("rule", rule.Name);
        json.WriteString("severity", rule.Severity.Word());
        json.WriteBoolean("reportable", rule.Reportable);
        json.WriteString("subject", rule.Subject);
        WriteList("sections", Sections(rule));
        WriteList("defect_codes", DefectCodes(rule));
        json.WriteString("meaning", rule.Meaning);
        json.WriteEndObject();
    }
}
