namespace Telemetry.Live.Tests;

/// <summary>Work is counted in events read back from the store, of which a day has 192.</summary>
public sealed class BoundedWorkTests : ScenarioTest
{
    private const int ADay = 192;

    public BoundedWorkTests()
    {
        Send([.. A.AtRest(Now), .. B.AtRest(Now)]);
        RunTrainsFor(20 * Times.Day);
    }

    [Theory]
    [InlineData("restart", 1)]
    [InlineData("new release", 2)]
    [InlineData("new file", 1)]
    [InlineData("new release on a store with no checkpoints", 3)]
    [InlineData("heartbeat that is weeks late", 2)]
    [InlineData("train that is weeks late", 2)]
    [InlineData("heartbeat dated 1970", 2)]
    public void However_long_the_history_only_a_few_days_are_read_for_a(string cause, int days)
    {
        var (before, late) = (Cluster.Store.Events.EventsRead, Start + (2 * Times.Day) + Times.Hour);
        Action change = cause switch
        {
            "restart" => () => Restart(),
            "new release" => () => Restart(() => Cluster.Build = "next"),
            "new file" => () => Edit(Junction.TerritoryOf("east", A, B with { TimeLocking = "5m" })),
            "heartbeat that is weeks late" => () => Send(A.Heartbeat(late)),
            "train that is weeks late" => () => Send(A.Train(late, losesShunt: false)),
            "heartbeat dated 1970" => () => Send(A.Heartbeat(Now / 1000)),
            _ => () => Restart(ForgetCheckpoints),
        };

        change();

        Assert.InRange(Cluster.Store.Events.EventsRead - before, cause is "restart" or "new release" ? 0 : 1, days * ADay);
        Send(A.FalseProceed(Now));
        Assert.Equal(["open false-proceed.switch east/A"], Criticals);
    }

    [Fact]
    public void Events_of_an_earlier_release_that_are_sent_again_are_not_judged_again()
    {
        Restart();
        Restart(() =>
        {
            Cluster.Build = "next";
            Cluster.Store.Checkpoints.Clear();
        });
        var (before, first) = (Cluster.Store.Events.EventsRead, Cluster.Store.Events.FirstStored.Keys.Min(one => one.Time));
        Send(A.AtRest(first));
        Assert.Equal(before, Cluster.Store.Events.EventsRead);
    }

    [Fact]
    public void A_late_event_whose_effect_lasts_is_followed_up_to_the_present()
    {
        Send(A.Lines(Start + Times.Day, "RWPR,1"));

        Assert.Equal(Cluster.Store.Events.FirstStored.Keys.Count(one => Cluster.Names[one.Point] == "HR" && one.Value == Value.One
            && Cluster.Names[one.Unit] == "A" && one.Time > Start + Times.Day), Criticals.Length);
        Assert.All(Criticals, finding => Assert.Equal("ended false-proceed.switch east/A", finding));
    }

    private void ForgetCheckpoints()
    {
        Cluster.Build = "next";
        Cluster.Store.Heads.Clear();
        Cluster.Store.Checkpoints.Clear();
    }
}
