using Telemetry.Streaming.Runtime;
using Telemetry.Streaming.Tasks;

namespace Telemetry.Live.Tests;

public sealed class WallClockTests : ScenarioTest
{
    private static string WithHeartbeat =>
        Junction.TerritoryOf("east", A).Replace("    tracks:", "    heartbeat: 1m\n    tracks:", StringComparison.Ordinal);

    [Fact]
    public void Timers_fire_in_a_quiet_territory_and_an_event_from_the_future_is_judged_at_its_time()
    {
        var ahead = Now + (3 * Times.Hour);
        Send([.. A.AtRest(Now - 1000), .. A.Lines(Now, "HR,1"), .. A.Lines(ahead, "HR,0")]);
        Send(A.Lines(Now, "NWPR,0"));
        Assert.Equal(["open recorder.clock east/A", "open false-proceed.switch east/A"], News[..2]);

        Restart();
        Wait(4 * Times.Hour);

        Assert.Equal(ahead, Stored.Single(finding => finding.Rule.Reportable).End);
        Assert.Single(News, "open false-proceed.switch east/A");
    }

    [Fact]
    public void A_unit_goes_silent_counted_from_start_up_and_later_from_when_it_was_last_heard()
    {
        Edit(WithHeartbeat);
        Wait(3 * Times.Minute);
        var heard = Now;
        Send(A.Heartbeat(heard));
        Wait(3 * Times.Minute);

        Assert.Equal(["open recorder.silent east/A", "ended recorder.silent east/A", "open recorder.silent east/A"], News);
        Assert.Equal(heard, Stored[^1].Start);
    }

    [Fact]
    public void While_no_broker_can_be_reached_time_stands_still_and_no_recorder_is_called_silent()
    {
        using var cluster = new Cluster(Junction.RailroadOf(WithHeartbeat), Start, new ClusterSettings(Partitions: 2));
        void Pass(long duration)
        {
            for (var until = cluster.Now + duration; cluster.Now < until;) cluster.Step(500);
        }

        cluster.Start();
        cluster.Send(A.Heartbeat(Start));
        cluster.Settle();

        cluster.Broker!.IsUp = false;
        Pass(10 * Times.Minute);
        Assert.Empty(cluster.Paged);

        cluster.Broker.IsUp = true;
        Pass(10 * Times.Second);
        Assert.Equal(Rule.RecorderSilent, Assert.Single(cluster.Paged).Finding.Rule);
    }

    [Fact]
    public void A_recorder_that_is_always_behind_raises_its_true_alarms_and_no_false_one()
    {
        const long Behind = 30 * Times.Second;
        var start = Now;

        // For a moment after each of its trains enters, its signal seems to have stayed clear for 30 s behind it.
        List<Line> lines =
        [
            .. A.AtRest(start).Concat(A.Train(start + 1000, losesShunt: false)).Concat(A.FalseProceed(start + (3 * Times.Minute)))
                .Select(Line.Of),
        ];
        for (; Now < start + (5 * Times.Minute); Cluster.Step(100))
        {
            List<string> due =
                [.. lines.Where(line => line.Time + Behind > Now - 100 && line.Time + Behind <= Now).Select(line => line.Text)];
            if ((Now - start) % 1000 == 0) due.AddRange(B.Heartbeat(Now));
            if (due is not []) Cluster.Send(due);
        }

        Assert.Equal(["open false-proceed.switch east/A"], News.Where(news => news.Contains("false-proceed", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData(0, 10_000, 8000)]
    [InlineData(0, 0, -2000)]
    [InlineData(-30_000, 10_000, -22_000)]
    [InlineData(-600_000, 10_000, -600_000)]
    [InlineData(50_000, 10_000, 8000)]
    public void Event_time_runs_on_only_while_input_is_recent_and_caught_up(long newest, long caughtUpAt, long expected)
    {
        var (watermark, start) = (new Watermark(), new WallTime(Start));
        watermark.Advance(Start + newest, start, start, lateness: 2000);

        Assert.Equal(expected, watermark.Advance(Start + newest, start + 10_000, start + caughtUpAt, lateness: 2000) - Start);
    }
}
