namespace Telemetry.Tests;

public sealed class AnalyzeTests : IDisposable
{
    private static readonly string Log = Repo.Log("loss-releases-switch");

    private readonly Scratch _scratch = new();

    [Fact]
    public void The_default_is_a_table_and_a_closing_line()
    {
        var run = Sigtel.Run("analyze", Log, "--territory", Repo.Territories).Expect(0);

        Assert.Equal(
            """
            START (UTC)              LASTED  SEVERITY  RULE                 WHERE          49 CFR
            2026-03-02 12:01:20.000  3 s     warning   loss-of-shunt        prairie W1 1T  236.51
                Track 1T at W1 showed clear for 3 s with a train on it. The train was first seen on track AT at 12:00:20 UTC and was running east.
            2026-03-02 12:01:21.000  -       critical  route-release.early  prairie W1 1   236-0309-02
                Switch 1 at W1 was unlocked 1 s after its track showed clear; it must stay locked for 5 s in case the train is still there.

            """,
            run.Output);
        Assert.Equal("79 events read, 0 lines rejected, 2 findings (1 critical, 1 warning).\n", run.Errors);
    }

    [Fact]
    public void Json_lines_have_the_documented_fields() => Assert.Equal(
        "id rule severity territory site subject start end measured limit measure section defect_code reportable withdrawn summary evidence"
            + " train direction locomotive train_behind",
        string.Join(' ', Sigtel.Run("analyze", Log, "--territory", Repo.Territories, "--format", "jsonl").Rows[0].EnumerateObject()
            .Select(field => field.Name)));

    [Fact]
    public void With_no_territory_tracks_are_known_by_name_and_the_assumption_is_told()
    {
        var log = "time,unit,point,value\n" + string.Concat("1TPR,0 2TK,1 TESTK,1 1TPR,1 2TK,0 TESTK,0 1TPR,0 2TK,1 TESTK,1".Split(' ')
            .Select((change, second) => $"2026-03-02T12:00:0{second}Z,=cmd(),{change}\n"));

        var run = Sigtel.Run(Sigtel.StartInfo(["analyze", "-", "--format", "csv"]), log).Expect(0);

        Assert.Equal(["loss-of-shunt '=cmd() 1TPR", "loss-of-shunt '=cmd() 2TK"], run.Lines[1..].Select(line => line.Split(','))
            .Select(f => $"{f[1]} {f[4]} {f[5]}"));
        Assert.Contains("Assumed: *TR and *TPR", run.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public void A_bad_line_is_named_and_the_rest_is_analyzed()
    {
        var log = _scratch.Write("logs/a.csv", File.ReadAllText(Log) + "garbage\n2026-03-02T12:00:00Z,STRANGER,X,1,\n");
        _scratch.Write("logs/notes.md", "Downloaded on Monday.");

        var run = Sigtel.Run("analyze", _scratch["logs"], "--territory", Repo.Territories, "--format", "jsonl").Expect(3);

        Assert.Equal(2, run.Rows.Length);
        Assert.Contains($"{log}:81: rejected: the line has 1 field, not 5", run.Errors, StringComparison.Ordinal);
        Assert.Contains("1 event of 1 unit that no territory lists was not judged: STRANGER.", run.Errors, StringComparison.Ordinal);
        Assert.Contains("notes.md: skipped", run.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public void A_mapped_point_that_the_log_never_reports_is_warned_of()
    {
        var log = _scratch.Write("a.csv", File.ReadAllText(Log).Replace("W1,1TR", "W1,1TPR", StringComparison.Ordinal));

        Assert.Contains("so rules that need them found nothing: W1/1TR.",
            Sigtel.Run("analyze", log, "--territory", Repo.Territories).Errors, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("loss-of-shunt", "warning", 1)]
    [InlineData("loss-of-shunt", "info", 1)]
    [InlineData("loss-of-shunt", "critical", 0)]
    [InlineData("healthy-train", "info", 0)]
    public void Fail_on_sets_the_exit_status(string log, string severity, int status) =>
        Sigtel.Run("analyze", Repo.Log(log), "--territory", Repo.Territories, "--fail-on", severity).Expect(status);

    [Theory]
    [InlineData("analyze missing.csv", "Cannot read missing.csv: there is no such file")]
    [InlineData("analyze samples/events.csv --territory missing.yaml", "Cannot read missing.yaml")]
    [InlineData("analyze samples/events.csv --territory samples/events.csv", "samples/events.csv:1: ")]
    [InlineData("analyze Makefile", "Cannot read Makefile: it is not CSV")]
    [InlineData("analyze samples/events.csv --format xml", "must be one of table, jsonl, csv")]
    [InlineData("analyze samples/events.csv --timezone Mars", "not a time zone")]
    [InlineData("analyze samples/events.csv --teritory x", "There is no option --teritory")]
    [InlineData("analyze samples/events.csv --store docs", "holds other files and is not a store")]
    [InlineData("analyze samples/events.csv --encoding runes", "--encoding 'runes' is not known")]
    [InlineData("analyze samples/events.csv --column relay=Input", "must be FIELD=HEADING")]
    [InlineData("analyze samples/events.csv --date-order us", "must be one of mdy, dmy, ymd")]
    [InlineData("test samples/territory.yaml", "'scenarios' is missing")]
    [InlineData("analyze", "See sigtel --help")]
    [InlineData("query 1 --store missing", "There is no store at missing")]
    [InlineData("query 1", "--store STORE is required")]
    [InlineData("simulate --out missing --sidings 1", "sidings")]
    public void What_cannot_run_exits_with_2_and_says_why(string command, string message)
    {
        var run = Sigtel.Run(command.Split(' ')).Expect(2);

        Assert.Contains(message, run.Errors, StringComparison.Ordinal);
        Assert.Empty(run.Output);
    }

    [Fact]
    public void An_option_comes_from_the_command_line_else_its_variable_else_the_settings_file()
    {
        var settings = _scratch.Write("settings.yaml", $"territory: {Repo.Territories}\nformat: csv\nfail-on: info");
        var start = Sigtel.StartInfo(["analyze", Repo.Log("train-lost"), "--settings", settings, "--format", "jsonl"]);
        start.Environment["SIGTEL_FORMAT"] = "table";

        Assert.Single(Sigtel.Run(start).Expect(1).Rows);
        start.ArgumentList.RemoveAt(4);
        start.ArgumentList.RemoveAt(4);
        Assert.StartsWith("START", Sigtel.Run(start).Output, StringComparison.Ordinal);
    }

    [Fact]
    public void Check_lists_every_error_at_once()
    {
        var file = _scratch.Write("t.yaml", "territory: t\nsite: []\ntimezone: 5\n");

        Assert.Equal([1, 2, 3], Sigtel.Run("check", file).Expect(2).Lines.Select(line => line[file.Length + 1] - '0'));
        Assert.Equal(["harbor: ok.", "prairie: ok"], Sigtel.Run("check", Repo.Territories).Expect(0).Lines.Select(line => line[..11]));
    }

    [Fact]
    public void Every_rule_is_listed_and_documented()
    {
        var rules = Sigtel.Run("rules", "--format", "jsonl").Expect(0).Rows;

        Assert.Equal(Rule.All.Count, rules.Length);
        Assert.All(rules, rule =>
            Assert.Contains($"| `{rule.GetProperty("rule")}` |", File.ReadAllText(Repo.At("docs/rules.md")), StringComparison.Ordinal));
    }

    [Fact]
    public void The_sample_is_what_the_simulator_writes()
    {
        var command = File.ReadAllText(Repo.At("samples/README.md"))
            .Split("```")[1].Split([' ', '\\', '\n'], StringSplitOptions.RemoveEmptyEntries);

        Sigtel.Run([.. command.Skip(1).Select(word => word == "DIR" ? _scratch.Folder : word)]).Expect(0);

        Assert.Equal(File.ReadAllText(Repo.At("samples/events.csv")), File.ReadAllText(_scratch["events.csv"]));
        Assert.Equal(File.ReadAllText(Repo.At("samples/territory.yaml")), File.ReadAllText(_scratch["territories/line-1.yaml"]));
    }

    public void Dispose() => _scratch.Dispose();
}
