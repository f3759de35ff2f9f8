using Telemetry.Streaming.Notifying;

namespace Telemetry.Live.Tests;

/// <summary>A story told to one instance with no broker, in which nothing is left to chance.</summary>
public abstract class ScenarioTest : IDisposable
{
    private protected static readonly Junction A = new("A");
    private protected static readonly Junction B = new("B");

    protected ScenarioTest()
    {
        Cluster = new Cluster(Junction.RailroadOf(Junction.TerritoryOf("east", A, B)), Start);
        Cluster.Start();
        Cluster.Settle();
    }

    /// <summary>Just after a midnight.</summary>
    private protected static long Start => 1_772_409_600_000 + Times.Minute;

    private protected Cluster Cluster { get; }

    private protected long Now => Cluster.Now;

    /// <summary>Like "open false-proceed.switch east/A", for each critical finding in the store.</summary>
    private protected string[] Criticals => [.. Stored.Where(finding => finding.Rule.Severity == Severity.Critical).Select(Describe)];

    private protected List<Finding> Stored =>
        [.. Cluster.Store.Findings.Values.Select(row => row.Finding).OrderBy(finding => finding.Start)];

    /// <summary>The same, for all that the receiver has been sent.</summary>
    private protected string[] News => [.. Cluster.Paged.Select(row => Describe(row.Finding))];

    public void Dispose()
    {
        Cluster.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected void Send(params IEnumerable<string> lines)
    {
        Cluster.Send(lines);
        Cluster.Settle();
    }

    private protected void Wait(long duration)
    {
        for (var until = Now + duration; Now < until;) Cluster.Step(Math.Min(until - Now, Times.Hour));
        Cluster.Settle();
    }

    private protected void Edit(params IEnumerable<string> files)
    {
        Cluster.Railroad = Junction.RailroadOf(files);
        Cluster.Settle();
    }

    /// <param name="meanwhile">Done while no instance runs.</param>
    private protected void Restart(Action? meanwhile = null)
    {
        Cluster.Instances[0].Stop();
        while (Cluster.Instances.Count > 0) Cluster.Step(200);
        meanwhile?.Invoke();
        Cluster.Start();
        Cluster.Settle();
    }

    /// <summary>A healthy train at each junction every two hours, as time passes.</summary>
    private protected void RunTrainsFor(long duration)
    {
        for (var until = Now + duration; Now < until;)
        {
            var time = Now;
            Cluster.Step(5 * Times.Minute);
            Send([.. A.Train(time, losesShunt: false), .. B.Train(time, losesShunt: false)]);
            Wait(2 * Times.Hour);
        }
    }

    private static string Describe(Finding finding) =>
        $"{Announcement.Status(finding)} {finding.Rule.Name} {finding.Territory}/{finding.Site}";
}
