using Telemetry.Storage.Live;
using Telemetry.Streaming.Actions;
using Telemetry.Streaming.Loop;
using Telemetry.Streaming.Notifying;
using Telemetry.Streaming.Runtime;
using Telemetry.Streaming.Writing;

namespace Telemetry.Streaming.Live;

/// <summary>What a live core is connected to.</summary>
/// <param name="Claimant">The same for all the instances of one service.</param>
/// <param name="Spawn">Starts work off the detection loop's thread.</param>
/// <param name="Damaged">Told when findings prove to cite events that the store has lost.</param>
internal sealed record LivePorts(
    LiveStore Store, IOperatorActionSource Actions, IReadOnlyList<Receiver> Receivers, string Claimant, Func<Func<Task>, Task> Spawn,
    Action<string> Damaged);

/// <summary>
/// The parts of one instance, put together. It starts no thread: the service runs each part on its own, and the simulation steps
/// them all on one.
/// </summary>
internal sealed class LiveCore : IDisposable
{
    /// <param name="streamOverlap">See <see cref="FindingStream"/>.</param>
    public LiveCore(LiveContext context, LivePorts ports, long buffer, long streamOverlap)
    {
        var store = ports.Store;
        Writer = new StoreWriter(context, store);
        Stream = new FindingStream(context, store.Verdicts, streamOverlap);
        Outboxes = [.. ports.Receivers.DistinctBy(receiver => receiver.Key)
            .Select(receiver => new Outbox(context, receiver, store.Verdicts, Writer, () => ports.Actions.Current))];
        var loader = new TerritoryLoader(
            context, store, ports.Actions, ports.Claimant, [.. Outboxes.Select(outbox => outbox.Receiver.Key)], ports.Damaged);
        Tasks = new TaskManager(context, store, Writer, new Notifier(context, Writer, Stream, Outboxes), loader, ports.Spawn);
        Loop = new DetectionLoop(context, Writer, Tasks, buffer);
    }

    public StoreWriter Writer { get; }

    public FindingStream Stream { get; }

    public List<Outbox> Outboxes { get; }

    public TaskManager Tasks { get; }

    public DetectionLoop Loop { get; }

    /// <summary>With no broker, one instance holds every territory.</summary>
    public void HoldAll(Railroad railroad) => Loop.Assign(new Assignment(railroad, _ => Loop.Direct));

    public void Dispose()
    {
        Tasks.Dispose();
        Loop.Dispose();
        Outboxes.ForEach(outbox => outbox.Dispose());
    }
}
