namespace Telemetry.Streaming.Writing;

/// <summary>Follows one batch of events until all of them are durable. Only the detection loop changes it.</summary>
internal sealed class BatchAck(StoreWriter writer, bool hurry)
{
    private readonly TaskCompletionSource<Task> _handedToWriter = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private int _parts = 1;

    public Task Durable => _handedToWriter.Task.Unwrap();

    public bool IsDurable => _handedToWriter.Task is { IsCompletedSuccessfully: true, Result.IsCompleted: true };

    public bool IsAbandoned => _handedToWriter.Task.IsCanceled;

    /// <summary>Some of the events are going to a task, which may not pass them to the writer at once.</summary>
    public BatchAck AddPart()
    {
        _parts++;
        return this;
    }

    public void PartHandedToWriter()
    {
        if (--_parts == 0) _handedToWriter.TrySetResult(writer.DurableAsync(hurry));
    }

    /// <summary>Some of the events will never be stored from here, so the batch must not be acknowledged.</summary>
    public void Abandon() => _handedToWriter.TrySetCanceled();
}
