namespace Telemetry.Live.Tests;

/// <summary>A finding is withdrawn only by evidence against it, and events are judged under the file of their own time.</summary>
public sealed class HistoryTests : ScenarioTest
{
    private const string FalseProceed = "ended false-proceed.switch east/A";

    public HistoryTests()
    {
        Cluster.Step(Times.Hour);
        Send([.. A.AtRest(Start), .. B.AtRest(Start), .. A.FalseProceed(Fault), .. A.Mended(Fault + Times.Minute), .. B.Heartbeat(Now)]);
        Assert.Equal([FalseProceed], Criticals);
    }

    private static long Fault => Start + (10 * Times.Minute);

    [Fact]
    public void Under_retention_neither_a_misdated_event_nor_a_restart_withdraws_what_the_deleted_events_proved()
    {
        RunTrainsFor(4 * Times.Day);
        Cluster.Store.Expire(Now - (2 * Times.Day));

        Send(A.Heartbeat(Now / 1000));
        Restart(() => Cluster.Store.Heads.Clear());
        Restart(() => Cluster.Build = "next");

        Assert.Equal([FalseProceed], Criticals);
        Assert.DoesNotContain(News, news => news.StartsWith("withdrawn", StringComparison.Ordinal));
        Assert.Contains(Cluster.Story, line => line.Contains("older than the retention", StringComparison.Ordinal));
        Assert.Empty(Cluster.Damage);
    }

    [Fact]
    public void A_value_that_is_older_than_the_retention_is_still_known_to_a_new_release()
    {
        Wait(4 * Times.Day);
        Cluster.Store.Expire(Now - (2 * Times.Day));
        Restart(() => Cluster.Build = "next");

        // That the switch is not reversed was last reported four days ago.
        Send(B.FalseProceed(Now));

        Assert.Equal([FalseProceed, "open false-proceed.switch east/B"], Criticals);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Damage_withdraws_nothing_and_is_reported_even_if_the_store_has_not_noticed(bool isNoticed)
    {
        Restart(() => Cluster.Store.Events.Damage(Fault - 1, Fault + Times.Hour, isNoticed));
        Send(A.Heartbeat(Start + 1));

        Assert.Equal([FalseProceed], Criticals);
        Assert.Contains("events that findings of east cite are gone", Cluster.Damage[0], StringComparison.Ordinal);
    }

    [Fact]
    public void A_finding_far_in_the_past_does_not_wait_for_the_unit_whose_late_event_gave_it()
    {
        RunTrainsFor(3 * Times.Day);
        Restart();

        Send([.. B.FalseProceed(Fault + Times.Second), .. B.Mended(Fault + Times.Minute)]);

        Assert.Equal([FalseProceed, "ended false-proceed.switch east/B"], Criticals);
    }

    [Fact]
    public void Late_evidence_withdraws_a_finding_of_an_earlier_release()
    {
        RunTrainsFor(3 * Times.Day);
        Restart(() => Cluster.Build = "next");

        Send(A.Lines(Fault, "50 HR,0"));

        Assert.Equal(["withdrawn false-proceed.switch east/A"], Criticals);
    }

    [Fact]
    public void Late_evidence_withdraws_a_lost_train_that_a_new_release_has_taken_over()
    {
        var time = Now;
        Cluster.Step(5 * Times.Minute);
        Send([.. B.LostTrain(time), .. B.Lines(time, "150000 MTR,1")]);
        Wait(Times.Day);
        Restart(() => Cluster.Build = "next");
        Assert.Equal([FalseProceed, "open train-lost east/B"], Criticals);

        Send(B.Lines(time, "70000 MTR,0"));
        Assert.Equal([FalseProceed, "withdrawn train-lost east/B"], Criticals);
    }

    [Theory]
    [InlineData("its territory was renamed")]
    [InlineData("another site was moved in")]
    public void The_first_events_of_a_recorder_are_judged_though_they_come_after(string change)
    {
        Junction silent = new("C");
        var isRenamed = change.Contains("renamed", StringComparison.Ordinal);
        Edit(isRenamed
            ? [Junction.TerritoryOf("east", A, B, silent)]
            : [Junction.TerritoryOf("east", A, B), Junction.TerritoryOf("west", silent)]);
        var time = Now + Times.Minute;
        RunTrainsFor(5 * Times.Hour);
        Edit(isRenamed
            ? [Junction.TerritoryOf("alpha", A, B, silent)]
            : [Junction.TerritoryOf("east", A), Junction.TerritoryOf("west", silent, B)]);

        Send([.. silent.AtRest(time), .. silent.FalseProceed(time + Times.Minute), .. silent.Mended(time + (2 * Times.Minute))]);
        Assert.Equal([FalseProceed, $"ended false-proceed.switch {(isRenamed ? "east" : "west")}/C"], Criticals);
    }

    [Fact]
    public void A_late_event_is_followed_through_each_name_that_its_territory_has_had_since()
    {
        // Until this is known to have cleared, a train seems to stand on the switch, and no release is timed.
        var time = Now;
        var train = B.Train(time, losesShunt: false).ToLookup(line => line.EndsWith("1TR,1,", StringComparison.Ordinal));
        Cluster.Step(5 * Times.Minute);
        Send(train[false]);
        Edit(Junction.TerritoryOf("alpha", A, B));
        Wait(2 * Times.Hour);
        time = Now;
        Cluster.Step(10 * Times.Minute);
        Send([.. B.Release(time, after: Times.Minute), .. B.Heartbeat(Now)]);
        Edit(Junction.TerritoryOf("beta", A, B));

        Send(train[true]);
        Assert.Contains("ended route-release.time-locking alpha/B", Criticals);
    }

    [Fact]
    public void What_only_an_earlier_release_would_find_stands_when_its_time_is_judged_again()
    {
        var found = Cluster.Store.Findings.Values.First(row => row.Finding.Rule.Severity == Severity.Critical);
        Cluster.Store.Add(found with { Finding = found.Finding with { Rule = Rule.TrainLost, Subject = "1T" } });
        RunTrainsFor(3 * Times.Day);
        Restart(() => Cluster.Build = "next");

        Send(A.Heartbeat(Fault - 1));
        Send([.. A.AtRest(Start), .. A.FalseProceed(Fault), .. A.Mended(Fault + Times.Minute)]);

        Assert.Equal([FalseProceed, "ended train-lost east/A"], Criticals);
    }

    [Fact]
    public void Each_event_is_judged_under_the_time_locking_of_its_own_day()
    {
        var (lawful, early) = (Start + (20 * Times.Minute), Start + (30 * Times.Minute));
        Send(B.Release(lawful, after: 200 * Times.Second));
        RunTrainsFor(3 * Times.Day);
        Edit(Junction.TerritoryOf("east", A, B with { TimeLocking = "5m" }));

        Send([.. B.Heartbeat(946_684_800_000), .. B.Release(early, after: 100 * Times.Second)]);
        var today = Now;
        Cluster.Step(5 * Times.Minute);
        Send(B.Release(today, after: 200 * Times.Second));

        var releases = Stored.Where(finding => finding.Rule.Name == "route-release.time-locking" && finding.WithdrawnReason is null);
        Assert.Equal([(100.0, 162.0), (200, 270)], releases.Select(finding => (finding.Measured!.Value, finding.Limit!.Value)));
        Assert.Equal(FalseProceed, Criticals[0]);
    }

    [Fact]
    public void Events_that_were_held_up_while_the_file_changed_go_by_the_old_file()
    {
        var released = Now;
        Wait(Times.Day);
        Edit(Junction.TerritoryOf("east", A, B with { TimeLocking = "5m" }));

        Send(B.Release(released, after: 200 * Times.Second));

        Assert.Equal([FalseProceed], Criticals);
    }

    [Theory]
    [InlineData("renamed", "alpha")]
    [InlineData("moved", "west")]
    public void A_finding_keeps_its_id_and_ends_when_it_ends_though_its_site_is(string how, string holder)
    {
        Send(B.FalseProceed(Now));
        Edit(how == "renamed" ? [Junction.TerritoryOf("alpha", A, B)] : [Junction.TerritoryOf("east", A), Junction.TerritoryOf("west", B)]);
        Restart();
        var mended = Now;
        Send(B.Mended(mended));

        // A fault from before the change is found once, under the name that the territory then had.
        Send([.. B.FalseProceed(Fault + Times.Second), .. B.Mended(Fault + Times.Minute)]);

        Assert.Equal([FalseProceed, "ended false-proceed.switch east/B", "ended false-proceed.switch east/B"], Criticals);
        var followed = Cluster.Store.Findings.Values.Single(row => row.Finding.End == mended);
        Assert.Equal(holder, followed.Holder);
    }

    [Theory]
    [InlineData("signal 2E was removed from the territory")]
    [InlineData("territory east was removed")]
    [InlineData("its rule was disabled")]
    public void An_open_finding_ends_with_the_reason_when(string reason)
    {
        Send(B.FalseProceed(Now));
        var whole = Junction.TerritoryOf("east", A, B);

        Edit(reason[0] switch
        {
            's' => Junction.TerritoryOf("east", A),
            't' => Junction.TerritoryOf("west", new Junction("C")),
            _ => $"disable: [false-proceed.switch]\n{whole}",
        });

        Assert.Equal([FalseProceed, "ended false-proceed.switch east/B"], Criticals);
        Assert.Contains(
            $"It ends here because {reason}", Stored.Last(finding => finding.Rule.Reportable).Summary, StringComparison.Ordinal);

        // The file was only half copied, and the fault is still there.
        Edit(whole);
        Assert.Equal([FalseProceed, "open false-proceed.switch east/B"], Criticals);
    }

    [Fact]
    public void A_lost_train_stays_lost_through_a_new_release_until_it_is_found()
    {
        var time = Now;
        Cluster.Step(5 * Times.Minute);
        Send(B.LostTrain(time));
        Wait(3 * Times.Day);
        var lost = Stored.Single(finding => finding.Rule == Rule.TrainLost);

        Restart(() => Cluster.Build = "next");
        Assert.Equal(lost, Stored.Single(finding => finding.Rule == Rule.TrainLost));
        Send(B.Lines(time = Now, "1TR,0"));

        Assert.Equal((lost.Id, time), Stored.Where(finding => finding.Rule == Rule.TrainLost).Select(one => (one.Id, one.End)).Single());
    }
}
