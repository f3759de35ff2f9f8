using System.Net;
using Telemetry.Simulation.Options;

namespace Telemetry.Tests;

/// <summary>What the simulation takes for granted of ClickHouse: how retention deletes, and how damage shows.</summary>
public sealed class StoredHistoryTests : LiveTest
{
    private protected override string ServedStore => Scratch["store"];

    [Fact]
    public void Findings_outlive_the_events_that_retention_deletes_even_once_it_is_turned_off()
    {
        var start = DateTimeOffset.FromUnixTimeMilliseconds(Now - (5 * Times.Day));
        var (railway, territories) = Simulate(new SimulationOptions { Start = start, Duration = TimeSpan.FromDays(4.9), Faults = 30 });
        var store = NewDatabase();
        var service = Start(territories, store).Ready();
        service.Accept(railway.Lines);
        AssertConverges(service, railway.Lines, territories);
        Assert.Equal(0, service.Stop());
        string[] Stored(string sql) =>
            Shared.ClickHouse.Run(sql, new Uri(store).Segments[^1]).Split('\n', StringSplitOptions.RemoveEmptyEntries);

        foreach (var options in new string[][] { ["--retention", "2d"], [] })
        {
            service = Start(territories, store, null, options).Ready();
            Eventually(() => Assert.Equal(["0"], Stored("SELECT count() FROM events WHERE time < now() - INTERVAL 49 HOUR")));
            service.Accept([$"{Now / 1000},L1-W1,HEARTBEAT,1", $"{Now - (4 * Times.Day)},L1-W1,HEARTBEAT,1"]);
            Eventually(() => Assert.Contains("older than the retention", service.Log));
            AssertConverges(service, railway.Lines, territories);
            Assert.Equal(0, service.Stop());
        }

        Assert.Contains("0 withdrawn", Sigtel.Run("reprocess", "--territory", territories, "--store", store).Expect(0).Errors);
    }

    [Fact]
    public void A_damaged_part_is_reported_everywhere_and_withdraws_nothing()
    {
        var (store, lines) = (Scratch["store"], Lines("loss-releases-switch"));
        var service = Serve();
        service.Accept(lines);
        AssertConverges(service, lines, Repo.Territories);
        Assert.Equal((0, 0), (service.Metric("sigtel_store_damaged"), service.Stop()));
        var part = Sigtel.Query(store, "SELECT path FROM system.parts WHERE active AND table = 'event_log'").Single().Trim('"');
        File.WriteAllText(Path.Join(part, "data.bin"), "cut short");

        service = Serve();

        const string Said = "The store is damaged: ClickHouse has detached 1 broken part of event_log";
        Assert.Equal(HttpStatusCode.OK, service.Get("/readyz").Status);
        Assert.All([service.Log, service.Get("/readyz").Body, service.Get("/api/v1/alerts").Body], text => Assert.Contains(Said, text));
        Assert.Equal(1, service.Metric("sigtel_store_damaged"));
        service.Accept(["2026-03-02T11:00:00Z,W1,HEARTBEAT,1"]);
        Assert.Equal(0, service.Stop());
        Assert.Contains("2 findings left alone", Sigtel.Run("reprocess", "--territory", Repo.Territories, "--store", store).Errors);
        Assert.Equal(["2"], Sigtel.Query(store, "SELECT count() FROM findings"));

        // The manual's remedy.
        Directory.Delete(Sigtel.Query(store, "SELECT path FROM system.detached_parts").Single().Trim('"'), recursive: true);
        service = Serve();
        service.Accept(lines);
        Assert.Equal(0, service.Metric("sigtel_store_damaged"));
        AssertConverges(service, lines, Repo.Territories);
    }

    [Fact]
    public void A_territory_that_is_renamed_and_then_removed_keeps_one_finding_which_ends_with_the_reason()
    {
        var (territories, lines) = (QuickTerritories(), Lines("bridge-unlocked"));
        var service = Start(territories, NewDatabase()).Ready();
        service.Accept(lines);
        AssertConverges(service, lines, territories);

        QuickTerritories("territory: harbor", "territory: port");
        Eventually(() => Assert.Equal(3, service.Metric("sigtel_territory_rebuild_duration_seconds_count")));
        File.Delete(Path.Join(territories, "harbor.yaml"));

        Eventually(() => Assert.Contains("was removed", Assert.Single(service.Findings()).Say("summary")));
        Assert.Equal("harbor", Assert.Single(service.Findings("withdrawn=true")).Say("territory"));
    }
}
