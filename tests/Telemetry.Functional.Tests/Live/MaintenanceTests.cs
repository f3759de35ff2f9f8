using System.Net;
using Telemetry.Formats.Timestamps;
using Telemetry.Simulation.Options;

namespace Telemetry.Tests;

public sealed class MaintenanceTests : LiveTest
{
    private const string Rebuilds = "sigtel_territory_rebuild_duration_seconds_count";

    /// <summary>A train is lost at 12:01:47, which is critical unless work was planned there.</summary>
    private const string Lost = "fort-totten-collision";

    [Fact]
    public void Analyze_stores_the_windows_of_its_file_once_and_later_runs_go_by_them()
    {
        var (store, work) = (ServedStore, Windows("metro,L,,2026-03-02 12:00,2026-03-02 12:10,It's a \\ hi-rail"));
        string Analyze(string? maintenance, params string[] options) =>
            RunAnalyze(Scenes.Lines(Lost), Scenes.Territory(Lost), maintenance, ["--format", "csv", .. options]).Output;
        var excused = Analyze(work);
        Assert.Contains(",critical,", Analyze(null));
        Assert.DoesNotContain(",critical,", excused);

        Assert.All([work, work, null], maintenance => Assert.Equal(excused, Analyze(maintenance, "--store", store)));

        Assert.Equal(["\"sigtel analyze\",\"It's a \\ hi-rail\""], Sigtel.Query(store, "SELECT who, note FROM actions"));
        var said = Sigtel.Run("reprocess", "--territory", Scenes.Territory(Lost), "--store", store).Expect(0).Errors;
        Assert.Contains("0 findings added or changed, 0 withdrawn", said);
    }

    [Fact]
    public void A_window_that_is_added_or_cancelled_after_the_fact_is_judged_again_but_one_in_the_future_is_not()
    {
        var (railway, territories) =
            Simulate(new SimulationOptions { Operations = OperationsKind.Mixed, Faults = 40, Duration = TimeSpan.FromHours(16) });
        var store = NewDatabase();
        var service = Start(territories, store).Ready();
        service.Accept(railway.Lines);
        AssertConverges(service, railway.Lines, territories);
        var lost = service.Findings("rule=train-lost")[^1];
        var start = TimeParser.ParseUtc(lost.Say("start"))!.Value - (10 * Times.Minute);
        bool IsWithdrawn() => service.Json($"/api/v1/findings/{lost.Say("id")}").At("withdrawn").GetBoolean();

        var rebuilds = service.Metric(Rebuilds);
        service.Json("/api/v1/maintenance", new { territory = "line-1", site = lost.Say("site"), reason = "Ties", minutes = 60 });
        var work = Windows($"line-1,,,{Times.Iso(start)},{Times.Iso(start + Times.Hour)},");
        RunAnalyze([], territories, work, "--store", store);

        AssertConverges(service, railway.Lines, territories, maintenance: work);
        Assert.True(IsWithdrawn());
        Assert.Equal(rebuilds + 1, service.Metric(Rebuilds));
        AssertStoreAgrees(store, railway.Lines, territories, work);

        Assert.Equal(0, service.Stop());
        service = Start(territories, store).Ready();
        var id = service.Json("/api/v1/actions").Items().Single(action => action.Say("site") == "").Say("id");
        HttpStatusCode End(string query) => service.Send(new(HttpMethod.Delete, $"/api/v1/maintenance/{id}{query}")).Status;
        Assert.Equal(HttpStatusCode.NotFound, End(""));
        Assert.Equal(HttpStatusCode.OK, End("?cancel=true"));

        AssertConverges(service, railway.Lines, territories);
        Assert.False(IsWithdrawn());
        AssertStoreAgrees(store, railway.Lines, territories);
    }

    [Fact]
    public void A_window_that_is_added_while_no_service_runs_is_judged_as_the_next_starts()
    {
        var (railway, territories) = Simulate(new SimulationOptions { Faults = 69, Duration = TimeSpan.FromDays(2) });
        var store = NewDatabase();
        var service = Start(territories, store).Ready();
        service.Accept(railway.Lines);
        AssertConverges(service, railway.Lines, territories);
        var lost = service.Findings("rule=train-lost")[^1];
        Assert.Equal(0, service.Stop());
        var start = TimeParser.ParseUtc(lost.Say("start"))!.Value - (10 * Times.Minute);
        var work = Windows($"line-1,,,{Times.Iso(start)},{Times.Iso(start + Times.Hour)},");
        RunAnalyze([], territories, work, "--store", store);

        service = Start(territories, store).Ready();

        AssertConverges(service, railway.Lines, territories, maintenance: work);
        Assert.True(service.Json($"/api/v1/findings/{lost.Say("id")}").At("withdrawn").GetBoolean());
    }

    private string Windows(string line) => Scratch.Write("work.csv", $"territory,site,subject,start,end,reason\n{line}\n");
}
