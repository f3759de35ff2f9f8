using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Telemetry.Reports;
using Telemetry.Reports.Incidents;
using UglyToad.PdfPig;

namespace Telemetry.Tests;

public sealed class ReportCommandTests : LiveTest
{
    private const string Occupied = "stop, or restricting at best";

    /// <summary>
    /// Each log's place, system, device, aspect shown, aspect intended and defect code, as read from the log and its territory.
    /// </summary>
    private static readonly Dictionary<string, string> Cases = new()
    {
        ["loss-releases-switch"] = "W1 10|Traffic control system|The locking of power switch 1|-|-|236-0309-02",
        ["signal-holds-behind-train"] = $"W1 10|Traffic control system|Signal 2E|approach|{Occupied}|236-0402-01",
        ["signal-flashes-into-occupied-block"] = "M1 16|Automatic block signal system|Signal W|approach|stop|-",
        ["signal-over-open-switch"] = $"W1 10|Traffic control system|Signal 2E|approach|{Occupied}|236-0303-02",
        ["opposing-signals"] = "W1 10|Traffic control system|Signal 2WA|approach|stop|236-0403-01",
        ["opposing-at-adjacent-points"] = "W2 20|Traffic control system|Signal 2WA|approach|stop|236-0404-01",
        ["traffic-reversed-against-train"] = "W2 20|Traffic control system|Signal 2WA|approach|stop|236-0405-01",
        ["clear-ahead-of-stop"] = "M1 16|Automatic block signal system|Signal E|clear|approach, at best|-",
        ["bridge-unlocked"] = "Harbor Draw 7.4|Interlocking|Signal 4E|restricting|stop|236-0312-01",
        ["green-lit-for-yellow"] = "Quarry Spur 12|Automatic block signal system|Signal 121|clear|approach|-",
        ["cab-better-than-wayside"] =
            "Quarry Spur 12|Automatic train control|The onboard apparatus of locomotive ATC71|clear|approach|236-0514-01",
    };

    private string Store => ServedStore;

    [Fact]
    public void The_committed_schema_is_that_of_a_report() => JsonParts.AssertCommitted("schemas/report.schema.json", Schema());

    [Fact]
    public void Each_failure_gives_one_report_with_its_facts_healthy_logs_give_none_and_a_second_run_adds_nothing()
    {
        // Two days apart in one store, so that each is an incident of its own.
        string[] logs =
            [.. Cases.Keys, "healthy-train", "sectional-release", "diamond-healthy", "lost-event-is-no-false-proceed", "loss-of-shunt"];
        DateOnly Day(int index) => new DateOnly(2026, 3, 2).AddDays(2 * index);
        var store = NewDatabase();
        var moved = logs.Select((log, index) => Scratch.Write(
            $"{log}.csv", File.ReadAllText(Repo.Log(log)).Replace("2026-03-02", $"{Day(index):O}", StringComparison.Ordinal)));
        Sigtel.Run(["analyze", .. moved, "--territory", Repo.Territories, "--store", store]).Expect(0);

        var reports = Write(store, "first");

        Assert.Equal(
            Cases.Values.Select((facts, index) => $"{facts}|{Day(index).AddDays(15):O}"),
            reports.Select(report => string.Join('|', report.Say("place", "milepost"), report.Say("system"), report.Say("device"),
                report.Say("aspect_shown"), report.Say("aspect_intended"), report.Say("defect_code"), report.Say("due"))));
        foreach (var report in reports)
        {
            report.AssertFits(Schema());
            Assert.Equal(
                "Example Railroad draft - - -", report.Say("railroad", "status", "cause", "corrective_action", "reporting_officer"));
            Assert.Equal(
                Sha256(File.ReadAllBytes(Repo.Case($"territories/{report.Say("territory")}.yaml"))), report.Say("territory_sha256"));
            var lines = report.Items("events").Select(heard => $"{heard.Say("time", "unit", "point", "value", "seq").Replace(' ', ',')}\n");
            Assert.Equal(Sha256(Encoding.UTF8.GetBytes(string.Concat(lines))), report.Say("evidence_sha256"));
        }

        Assert.Equal("2026-03-02T12:01:21.000Z 2026-03-02T06:01:21.000-06:00 loss-of-shunt",
            reports[0].Say("start", "local_start", "related.0.rule"));
        Assert.Equal("9 false-proceed.occupied", $"{reports[1].Say("duration_s")} {reports[3].Say("earlier.0.rule")}");
        Assert.Equal(reports.Select(report => report.GetRawText()), Write(store, "second").Select(report => report.GetRawText()));
        Assert.Equal(3 * Cases.Count, Directory.GetFiles(Scratch["second"]).Length);
        Assert.Equal(
            [reports[1].Say("id")], Write(store, "some", "--from", "2026-03-03", "--to", "2026-03-05").Select(report => report.Say("id")));
    }

    [Fact]
    public void Findings_share_a_report_only_if_they_are_neighbors_and_close_in_time_and_its_id_outlasts_an_earlier_one()
    {
        IEnumerable<string> Release(string site, string minute) =>
            $"00.000Z,{site},1LR,0 00.000Z,{site},1TR,0 10.000Z,{site},1LR,1 10.500Z,{site},1LR,0".Split(' ')
                .Select(line => $"2026-03-02T12:{minute}:{line}");
        void Analyze(params IEnumerable<string>[] parts) => Sigtel.Run(
            "analyze", Scratch.Write("log.csv", $"time,unit,point,value\n{string.Join('\n', parts.SelectMany(part => part))}"),
            "--territory", Repo.Territories, "--store", Store).Expect(0);
        string[] Reports(string folder) =>
            [.. Write(Store, folder).Select(report => $"{report.Say("id", "site")} {report.Items("findings").Count}")];

        Analyze(Release("W1", "10"), Release("W1", "14"), Release("E2", "11"), Release("W1", "30"));
        var before = Reports("before");
        Analyze(Release("W1", "07"));

        Assert.Equal(["W1 2", "E2 1", "W1 1"], before.Select(report => report[23..]));
        Assert.Equal([$"{before[0][..^1]}3", before[1], before[2]], Reports("after"));
    }

    [Fact]
    public void A_draft_says_so_when_a_corrected_territory_withdraws_its_finding()
    {
        Sigtel.Run("analyze", Repo.Log("time-locking-short"), "--territory", Repo.Territories, "--store", Store).Expect(0);
        var draft = Assert.Single(Write(Store, "before"));

        Sigtel.Run("reprocess", "--territory", QuickTerritories("time_locking: 180s", "time_locking: 100s"), "--store", Store).Expect(0);

        Assert.Equal($"{draft.Say("id")} True", Assert.Single(Write(Store, "after")).Say("id", "withdrawn"));
        Assert.Contains("were withdrawn, so there may be no failure", File.ReadAllText(Scratch[$"after/{draft.Say("id")}.html"]));
        Sigtel.Run("report", "--store", Store, "--out", Scratch["summary"], "--summary", "2026-03").Expect(0);
        Assert.Equal("0 1", JsonElement.Parse(File.ReadAllText(Scratch["summary/summary-2026-03.json"])).Say("all.total", "withdrawn"));
    }

    [Fact]
    public void A_pdf_with_long_names_accents_and_hundreds_of_events_keeps_every_word_on_the_page_in_its_own_font()
    {
        const string Name = "Saint-Jérôme–Łódź <b>Žižkov</b> & Straße";
        var unbroken = new string('W', 150);
        var territories = QuickTerritories("- id: W1\n", $"- id: W1\n  name: '{Name} {unbroken}'\n");
        var bobbing = Enumerable.Range(0, 600).Select(tick => $"{1_772_452_860_000 + (tick * 20)},W1,SPARE,{tick % 2}");
        var lines = Lines("signal-holds-behind-train").Select(line => line[..line.LastIndexOf(',')]).Concat(bobbing);
        Sigtel.Run("analyze", Scratch.Write("log.csv", $"time,unit,point,value\n{string.Join('\n', lines)}"), "--territory", territories,
            "--store", Store).Expect(0);

        var report = Assert.Single(Write(Store, "out"));

        using var pdf = PdfDocument.Open(Scratch[$"out/{report.Say("id")}.pdf"]);
        var letters = pdf.GetPages().SelectMany(page => page.Letters).ToList();
        var words = pdf.GetPages().SelectMany(page => page.GetWords()).Select(word => word.Text).ToList();
        Assert.Contains(Name, string.Join(' ', words), StringComparison.Ordinal);
        Assert.Equal(600, words.Count(word => word == "SPARE"));
        Assert.All(
            letters, letter => Assert.True(letter.StartBaseLine is { X: > 50, Y: > 25 } && letter.EndBaseLine.X < 562, letter.Value));
        Assert.All(letters, letter => Assert.Matches(@"^[A-Z]{6}\+DejaVu", letter.FontName));
        Assert.Contains("&lt;b&gt;Žižkov&lt;/b&gt; &amp; Straße", File.ReadAllText(Scratch[$"out/{report.Say("id")}.html"]));
    }

    [Theory]
    [InlineData("--summary March", "a month like 2026-03")]
    [InlineData("--summary 2026 --from 2026-01-01", "takes no --from")]
    [InlineData("--from 2026-02-01 --to 2026-01-01", "must be before")]
    [InlineData("--to 2026-01-01", "There is no store")]
    public void Bad_options_are_refused_before_anything_is_written(string options, string cause)
    {
        Assert.Contains(cause, Sigtel.Run(["report", "--store", Scratch["store"], "--out", Scratch["out"], .. options.Split(' ')])
            .Expect(2).Errors);
        Assert.Empty(Directory.GetFileSystemEntries(Scratch.Folder));
    }

    private static string Sha256(byte[] bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes));

    private static JsonObject Schema()
    {
        var schemas = new JsonSchemas("#/$defs/");
        return new JsonObject
        {
            ["$schema"] = "https://json-schema.org/draft/2020-12/schema",
            ["title"] = "A sigtel false-proceed report",
            ["$ref"] = schemas.Of(typeof(Report))["$ref"]!.DeepClone(),
            ["$defs"] = schemas.Definitions,
        };
    }

    /// <summary>In order of start.</summary>
    private List<JsonElement> Write(string store, string folder, params string[] options) =>
    [
        .. Sigtel.Run(["report", "--store", store, "--out", Scratch[folder], .. options]).Expect(0).Lines
            .Select(line => JsonElement.Parse(File.ReadAllText(Scratch[$"{folder}/{line.Split(' ')[0]}.json"]))),
    ];
}
