using Telemetry.Formats.Csv;
using Telemetry.Formats.Events;
using Telemetry.Formats.Timestamps;

namespace Telemetry.Tests;

public sealed class WallClockTests : LiveTest
{
    private const string AtRest = "ATR,1 BTR,1 NWPR,1 RWPR,0 WLR,0 SFR,1 HR,1 DR,0 GECR,0 YECR,1";

    [Fact]
    public void Timers_fire_in_a_quiet_territory_and_a_future_timestamp_harms_nothing()
    {
        var first = ServeApart(QuickTerritories());
        using var listener = new Listener(first);

        first.Accept([.. Frame(Now - 3000, "MP12", AtRest), .. Frame(Now, "DRAW", "X,1"), "2099-01-01T00:00:00Z,MP12,SFR,0"]);
        Eventually(() => Assert.Equal(["open recorder.clock MP12"], listener.News));
        first.Accept(Frame(Now, "MP12", "BTR,0"));
        Eventually(() => Assert.Equal(["open recorder.clock MP12", "open false-proceed.occupied 121"], listener.News));
        Assert.Equal(0, first.Metric("sigtel_events_late_total"));

        // A restart neither repeats nor loses what is open, and the event from the future is in the store.
        Eventually(() => Assert.Equal(2, first.Findings().Count));
        first.Kill();
        var service = Serve(QuickTerritories());
        using var after = new Listener(service, listener.Heard.Last().Id);
        service.Accept(Frame(Now, "MP12", "HR,0 YECR,0"));
        Eventually(() => Assert.Equal(["ended false-proceed.occupied 121"], after.News));
        Assert.Equal(0, service.Stop());
        Assert.Equal(["1"], Sigtel.Query(ServedStore, "SELECT count() FROM events WHERE toYear(time) = 2099"));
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
