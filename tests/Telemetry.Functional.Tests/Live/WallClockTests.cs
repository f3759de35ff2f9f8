using Telemetry.Formats.Csv;
using Telemetry.Formats.Events;
using Telemetry.Formats.Timestamps;
using Telemetry.Streaming.Live.Judging;

namespace Telemetry.Tests;

public sealed class WallClockTests : LiveTest
{
    private const string AtRest = "ATR,1 BTR,1 NWPR,1 RWPR,0 WLR,0 SFR,1 HR,1 DR,0 GECR,0 YECR,1";

    [Fact]
    public void Timers_fire_in_a_quiet_territory_and_a_future_timestamp_harms_nothing()
    {
        var service = Serve(QuickTerritories());
        using var listener = new Listener(service);

        service.Accept([.. Frame(Now - 3000, "MP12", AtRest), .. Frame(Now, "DRAW", "X,1"), "2099-01-01T00:00:00Z,MP12,SFR,0"]);
        Eventually(() => Assert.Equal(["open recorder.clock MP12"], listener.News));
        service.Accept(Frame(Now, "MP12", "BTR,0"));
        Eventually(() => Assert.Equal(["open recorder.clock MP12", "open false-proceed.occupied 121"], listener.News));
        Assert.Equal(0, service.Metric("sigtel_events_late_total"));

        // A restart neither repeats nor loses what is open, and the event from the future is in the store.
        Eventually(() => Assert.Equal(2, service.Findings().Count));
        service.Kill();
        service = Serve(QuickTerritories());
        using var after = new Listener(service, listener.Heard.Last().Id);
        service.Accept(Frame(Now, "MP12", "HR,0 YECR,0"));
        Eventually(() => Assert.Equal(["ended false-proceed.occupied 121"], after.News));
        Assert.Equal(0, service.Stop());
        Assert.Equal(["1"], Sigtel.Query(Scratch["store"], "SELECT count() FROM events WHERE toYear(time) = 2099"));
    }

    [Fact]
    public void A_unit_goes_silent_counted_from_start_up_and_later_from_when_it_was_last_heard()
    {
        var service = Serve(QuickTerritories("heartbeat: 5m", "heartbeat: 1s"));
        using var listener = new Listener(service, lastId: "0");

        Eventually(() => Assert.Equal(["open recorder.silent DRAW"], listener.News));
        var heard = Now;
        service.Accept(Frame(heard, "DRAW", "HEARTBEAT,1"));

        Eventually(
            () => Assert.Equal(["open recorder.silent DRAW", "ended recorder.silent DRAW", "open recorder.silent DRAW"], listener.News));
        Assert.Equal(Times.Iso(heard), listener.Heard.Last().Finding.GetProperty("start").GetString());
    }

    [Fact]
    public void A_recorder_that_is_always_behind_raises_its_true_alarms_and_no_false_one()
    {
        var service = Serve();
        using var listener = new Listener(service);
        const long Behind = 30_000;
        service.Accept([.. Frame(Now, "DRAW", "X,1"), .. Frame(Now - Behind - 5000, "MP12", AtRest)]);
        Thread.Sleep(300);

        // Until the second of these comes, the signal seems to have stayed clear behind a train for 30 s.
        var entered = Now - Behind;
        service.Accept(Frame(entered, "MP12", "BTR,0"));
        Thread.Sleep(300);
        service.Accept(
        [
            .. Frame(entered + 300, "MP12", "HR,0 YECR,0"), .. Frame(Now - Behind, "MP12", "BTR,1 NWPR,0"), .. Frame(Now, "DRAW", "X,0"),
        ]);
        service.Accept(Frame(Now - Behind + 2500, "MP12", "HR,1 YECR,1"));

        Eventually(() => Assert.Equal(["open false-proceed.switch 121"], listener.News));
        Assert.True(service.Metric("sigtel_events_late_total") >= 4);
        Assert.Equal(2, service.Metric("sigtel_territory_rebuild_duration_seconds_count"));
    }

    [Theory]
    [InlineData(0, 10_000, 8000)]
    [InlineData(0, 0, -2000)]
    [InlineData(-30_000, 10_000, -22_000)]
    [InlineData(-600_000, 10_000, -600_000)]
    [InlineData(50_000, 10_000, 8000)]
    public void Event_time_runs_on_only_while_input_is_recent_and_caught_up(long newest, long caughtUpAt, long expected)
    {
        const long Start = 1_800_000_000_000;
        var clock = new Watermark(lateness: 2000);
        clock.Reach(Start + newest, Start, Start);

        Assert.Equal(expected, clock.Reach(Start + newest, Start + 10_000, Start + caughtUpAt) - Start);
    }

    [Theory]
    [InlineData("2026-11-01T06:30:00Z")]
    [InlineData("2026-11-01T07:30:00Z")]
    public void Live_a_time_in_the_repeated_hour_is_the_one_that_has_come(string now)
    {
        var heard = new Heard();
        var intake = new EventIntake(heard.Names, Scenario.Territories(), null, heard, heard, new Stopped(TimeParser.ParseUtc(now)!.Value));

        new CsvParser(intake, CsvLayout.Headerless).Parse("2026-11-01T01:30:00,W1,X,1"u8);
        intake.Flush();

        Assert.Equal(TimeParser.ParseUtc(now), Assert.Single(heard.Events).Time);
    }

    private static string[] Frame(long time, string unit, string changes) =>
        [.. changes.Split(' ').Select(change => $"{Times.Iso(time)},{unit},{change}")];

    private sealed class Stopped(long now) : TimeProvider
    {
        public override DateTimeOffset GetUtcNow() => DateTimeOffset.FromUnixTimeMilliseconds(now);
    }
}
