using Telemetry.Simulation.Options;
using Telemetry.Storage;
using Telemetry.Storage.Connections;
using Telemetry.Storage.Live;
using Telemetry.Streaming.Recovery;
using Telemetry.Streaming.Runtime;

namespace Telemetry.Tests;

public sealed class CrossingLiveTests : LiveTest
{
    private const string Running = "CAB,clear SPEED,40 PCS,0 ACK,0 SUP,0 ALARM,0 CUTOUT,0 ABSBLK,0 VOLTS,32";

    private int _seq;

    [Fact]
    public void A_locomotive_that_crosses_to_another_instance_keeps_its_open_finding_and_gets_no_false_one()
    {
        var (kafka, store) = (Own(new KafkaCluster(partitions: 2)), NewDatabase());
        var territories = QuickTerritories("heartbeat: 5m", "# no heartbeat");
        var (first, second) = (Start(territories, store, kafka).Ready(), Start(territories, store, kafka).Ready());
        Eventually(() => Assert.Equal([1.0, 1.0], new[] { first, second }.Select(service => service.Metric("sigtel_territories_held"))));
        using var listener = new Listener(first);
        List<string> sent = [];
        void Send(string territory, string changes)
        {
            string[] frame = [.. changes.Split(' ').Select(change => $"{Times.Iso(Now)},ATC7,{change},{++_seq},{territory}")];
            sent.AddRange(frame);
            first.Accept(frame);
        }

        Send("harbor", Running);
        Send("harbor", "VOLTS,20");
        Eventually(() => Assert.Equal(["open cab.supply-voltage ATC7"], listener.News));

        // The harbor hears the downgrade, but neither the alarm nor the supply's recovery.
        Send("harbor", "CAB,approach");
        Send("prairie", "ALARM,1 ACK,1");
        Send("prairie", "VOLTS,32");
        Eventually(() => Assert.Equal(["open cab.supply-voltage ATC7", "ended cab.supply-voltage ATC7"], listener.News));

        // The prairie was never sent the cab signal, and the harbor misses some of the count.
        Send("prairie", "ACK,0 ALARM,0");
        Send("prairie", "CAB,restricting SPEED,0");
        Eventually(() => Assert.Equal("ended cab.audible ATC7", listener.News[^1]));
        Send("harbor", "HEARTBEAT,1");

        AssertConverges(second, sent, territories);
        Assert.Equal((0, 0), (first.Stop(), second.Stop()));
        Assert.Equal(3, listener.News.Length);
        Assert.Equal(["2"], Sigtel.Query(store, "SELECT count() FROM finding_states"));
    }

    [Fact]
    public async Task A_pass_from_any_checkpoint_takes_up_roaming_locomotives_where_they_were()
    {
        string[] kinds = ["slow-brake-valve", "failed-governor", "leaking-reset", "dead-alarm", "weak-converter"];
        var (days, territories) =
            Simulate(new SimulationOptions { Territories = 2, Faults = 200, FaultKinds = kinds, Duration = TimeSpan.FromHours(50) });

        // Some of the locomotives' events are lost, which leaves stale readings that must not be carried.
        var lines = days.Roaming(seed: 2, oneIn: 40, "line-1", "line-2").Where((line, index) => index % 1501 > 0 || !line.Contains("-AT"));
        var address = NewDatabase();
        Sigtel.Run("analyze", Scratch.Write("all.csv", Simulated.File(lines)), "--territory", territories, "--store", address).Expect(0);
        using var store = await Store.OpenAsync(new StoreAddress(address), create: false, _ => { }, CancellationToken.None);
        using var instruments = new Instruments();
        async Task<HistoryPass> JudgeAsync(Snapshot? start)
        {
            var (context, territory) = (LiveContext.ForCommand(instruments), days.Railroad.Territories[0]);
            var source = new HistorySource(context, LiveStore.Over(store, context.Names), days.Railroad, new([]), CancellationToken.None);
            var history = await StoredHistory.OpenAsync(
                source, territory, new(territory.Name, 0, "", Times.Never), new(territory.Name, []));
            var pass = await HistoryPass.BeginAsync(history, new(StartKind.Exact, start, [new(Times.Never, territory)]), Times.Never, null);
            await pass.ReadThroughAsync(Now, Now);
            return pass;
        }

        static IEnumerable<string> After(Snapshot start, HistoryPass pass) =>
            Heard.Json(pass.Timeline.Verdicts.Findings.Where(finding => finding.At > start.Time).Select(finding => finding.Verdict));

        var whole = await JudgeAsync(null);

        Assert.Equal(4, whole.Checkpoints.Count);
        Assert.Contains(After(whole.Checkpoints[0], whole), finding => finding.Contains("\"site\":\"L2-"));
        Assert.Contains(After(whole.Checkpoints[0], whole), finding => finding.Contains("recorder.gap"));
        foreach (var start in whole.Checkpoints) Assert.Equal(After(start, whole), After(start, await JudgeAsync(start)));
        Assert.Contains(
            "0 findings added or changed, 0 withdrawn",
            Sigtel.Run("reprocess", "--territory", territories, "--store", address).Expect(0).Errors);
    }

    [Fact]
    public void Roaming_locomotives_come_to_equal_batch_though_one_territory_is_late_and_the_service_is_killed()
    {
        var (days, territories) =
            Simulate(new SimulationOptions { Territories = 2, Locomotives = true, Faults = 64, Duration = TimeSpan.FromHours(20) });
        var lines = days.Roaming(seed: 1, oneIn: 150, "line-1", "line-2");
        var service = ServeApart(territories);
        foreach (var (round, part) in lines.Chunk(lines.Length / 3).Index())
        {
            var late = part.ToLookup(line => line.EndsWith(",line-2", StringComparison.Ordinal));
            service.Accept(late[false]);
            if (round == 1)
            {
                service.Kill();
                service = ServeApart(territories);
            }

            if (late[true].Any()) service.Accept(late[true]);
        }

        AssertConverges(service, lines, territories);
        Assert.Equal(0, service.Stop());
        AssertStoreAgrees(ServedStore, lines, territories);
    }
}
