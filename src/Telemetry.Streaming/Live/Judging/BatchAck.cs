namespace Telemetry.Streaming.Live.Judging;

/// <summary>Follows one batch of events until all of them are durable. It is used on the loop's thread alone.</summary>
internal sealed class BatchAck(StoreWriter writer, bool hurry)
{
    private readonly TaskCompletionSource<Task> _handedOver = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private int _holds = 1;

    public Task Durable => _handedOver.Task.Unwrap();

    /// <summary>Some of the events must wait before they can go to the writer.</summary>
    public BatchAck Hold()
    {
        _holds++;
        return this;
    }

    public void Release()
    {
        if (--_holds == 0) _handedOver.TrySetResult(writer.DurableAsync(hurry));
    }

    /// <summary>Some of the events will never be stored from here, so the batch must not be acknowledged.</summary>
    public void Abandon() => _handedOver.TrySetCanceled();
}
