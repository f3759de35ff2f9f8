namespace Telemetry.Benchmarks;

/// <summary>Reading a full topic to its end: the service, with every rule and a ClickHouse server, beside two peers.</summary>
internal static class KafkaRates
{
    private const long Events = 20_000_000;

    public static void Run()
    {
        using var load = new Workload(Events);
        var truth = load.Analyze().Findings;
        double bare, streamiz, single, batched;
        using (var backlog = new Backlog(load, perRecord: 1))
        {
            Score.Rate("a bare consumer that discards records", load.Events, bare = KafkaPeers.Discard(backlog.Kafka, load.Events));
            Score.Rate("Streamiz, loss of shunt alone", load.Events, streamiz = KafkaPeers.Streamiz(backlog.Kafka, load.Events, truth));
            single = Serve(backlog);
        }

        using (var backlog = new Backlog(load, perRecord: 100)) batched = Serve(backlog);
        Score.AtLeast("serve beside the bare consumer", bare / single, 0.7);
        Score.AtLeast("the same, with 100 events a record", bare / batched, 3);
        Score.AtLeast("serve beside Streamiz", streamiz / single, 5);
    }

    private static double Serve(Backlog backlog)
    {
        var (service, seconds) = backlog.WorkThrough();
        service.Dispose();
        return seconds;
    }
}
