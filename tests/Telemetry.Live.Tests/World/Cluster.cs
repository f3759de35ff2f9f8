using System.Text;
using Microsoft.Extensions.Logging;
using Telemetry.Detection.History;
using Telemetry.Storage.Tables;
using Telemetry.Streaming.Intake;
using Telemetry.Streaming.Runtime;
using Telemetry.Streaming.Writing;

namespace Telemetry.Live.Tests;

/// <param name="Partitions">0 for one instance with no broker.</param>
internal sealed record ClusterSettings(int Partitions = 0)
{
    public TimelineDepth Depth { get; init; } = new();

    /// <summary>See <see cref="Link.Promptness"/>.</summary>
    public double Promptness { get; init; } = 1;

    public long Buffer { get; init; } = 1_000_000;

    public int Page { get; init; } = 10_000;
}

/// <summary>
/// Instances of the service, with a store, a broker, a receiver and the recorders' gateway, on one thread and one fake clock. All
/// that is left to chance is drawn from <see cref="Dice"/>.
/// </summary>
internal sealed class Cluster : IDisposable
{
    private readonly Instruments _instruments = new();
    private readonly SynchronizationContext? _context = SynchronizationContext.Current;
    private readonly List<Sending> _sending = [];

    public Cluster(Railroad railroad, long now, ClusterSettings? settings = null, int seed = 0)
    {
        // The test runner's context would take every continuation off this thread.
        SynchronizationContext.SetSynchronizationContext(null);
        (Railroad, Now, Settings, Dice) = (railroad, now, settings ?? new ClusterSettings(), new Random(seed));
        Store = new FakeStore(Names, () => Now, Settings.Page);
        Broker = Settings.Partitions == 0 ? null : new FakeBroker(Settings.Partitions, () => Now);
        Log = new Journal(this);
    }

    public ClusterSettings Settings { get; }

    public Random Dice { get; }

    public long Now { get; private set; }

    public NameTable Names { get; } = new();

    /// <summary>As the files now stand.</summary>
    public Railroad Railroad { get; set; }

    /// <summary>The release that is installed.</summary>
    public string Build { get; set; } = "first";

    public FakeStore Store { get; }

    public FakeBroker? Broker { get; }

    public List<Instance> Instances { get; } = [];

    public bool PagerIsUp { get; set; } = true;

    /// <summary>All that the receiver has been sent.</summary>
    public List<StoredFinding> Paged { get; } = [];

    /// <summary>What the instances have said of events that the store has lost.</summary>
    public List<string> Damage { get; } = [];

    public ILogger Log { get; }

    /// <summary>What has been done to it, and what the instances have logged.</summary>
    public List<string> Story { get; } = [];

    public bool IsIdle =>
        _sending.Count == 0 && Instances.Count > 0 && Instances.TrueForAll(one => one.IsIdle) && Broker?.IsSettled != false;

    public void Tell(string happening) => Story.Add($"{Times.Iso(Now)} {happening}");

    public Instance Start(long skew = 0)
    {
        Instances.Add(new Instance(this, _instruments, skew));
        return Instances[^1];
    }

    /// <summary>The lines are sent again and again until they are acknowledged.</summary>
    /// <param name="isKeyed">False for a producer that puts them in any partition.</param>
    public void Send(IEnumerable<string> lines, bool isKeyed = true) => _sending.Add(new Sending([.. lines], isKeyed));

    public void Step(long milliseconds)
    {
        Now += milliseconds;
        _sending.RemoveAll(IsAcknowledged);
        foreach (var instance in Instances.ToArray().OrderBy(_ => Dice.Next()).Where(instance => !instance.IsGone)) instance.Step();
        Instances.RemoveAll(instance => instance.IsGone);
        Broker?.EvictSilentMembers();
    }

    /// <summary>Steps until nothing has been left to do for a while.</summary>
    public void Settle(long quiet = 5 * Times.Second)
    {
        var (since, deadline) = (Now, Now + (5 * Times.Minute));
        while (Now - since < quiet)
        {
            Assert.True(Now < deadline, "The instances never come to rest.");
            Step(IsIdle ? 1000 : 250);
            if (!IsIdle) since = Now;
        }
    }

    public void Dispose()
    {
        Instances.ForEach(instance => instance.Dispose());
        _instruments.Dispose();
        SynchronizationContext.SetSynchronizationContext(_context);
    }

    private bool IsAcknowledged(Sending sending)
    {
        if (Broker is not null) return Broker.IsUp && Produce(sending);
        if (sending.Ack?.IsDurable == true) return true;
        if (sending.To is not { IsGone: false } || sending.Ack is null)
        {
            sending.To = Instances.FirstOrDefault();
            sending.Ack = sending.To?.Post(string.Join('\n', sending.Lines));
        }

        return false;
    }

    /// <returns>False if the broker's answer is lost, so that the producer sends it all again.</returns>
    private bool Produce(Sending sending)
    {
        string KeyOf(string[] fields) => fields.Length > 5 ? fields[5] : Railroad.OfRecorder(fields[1])?.Name ?? fields[1];
        foreach (var own in sending.Lines.GroupBy(line => sending.IsKeyed ? KeyOf(line.Split(',')) : ""))
        {
            var count = Broker!.Partitions.Count;
            var partition = sending.IsKeyed ? Murmur2.Partition(Encoding.UTF8.GetBytes(own.Key), count) : Dice.Next(count);
            Broker.Produce(partition, Encoding.UTF8.GetBytes(string.Join('\n', own)), hops: 0);
        }

        return Settings.Promptness == 1 || Dice.Next(30) > 0;
    }

    private sealed class Sending(List<string> lines, bool isKeyed)
    {
        public List<string> Lines => lines;

        public bool IsKeyed => isKeyed;

        public Instance? To { get; set; }

        public BatchAck? Ack { get; set; }
    }

    private sealed class Journal(Cluster cluster) : ILogger
    {
        public IDisposable? BeginScope<TState>(TState state) where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => true;

        public void Log<TState>(
            LogLevel logLevel, EventId eventId, TState state, Exception? exception,
            Func<TState, Exception?, string> formatter) => cluster.Tell(formatter(state, exception));
    }
}
