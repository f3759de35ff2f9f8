using Telemetry.Storage.Connections;

namespace Telemetry.Storage.Live;

/// <summary>
/// Answers many questions of one kind with one query. Those that are asked while a query runs go together in the next, so no
/// answer is older than its question.
/// </summary>
/// <param name="query">Gives an answer for each question, in order.</param>
/// <param name="conflict">Whether two questions cannot share a query.</param>
internal sealed class QueryBatcher<TQuestion, TAnswer>(
    Func<List<TQuestion>, Task<IEnumerable<TAnswer>>> query, Func<TQuestion, TQuestion, bool>? conflict = null)
{
    private const int MostAtOnce = 250;
    private const int LongestWaitMilliseconds = 400;

    private readonly Lock _changing = new();
    private List<Asked> _waiting = [];
    private bool _isRunning;

    public Task<TAnswer> AskAsync(TQuestion question, CancellationToken cancel)
    {
        var asked = new Asked(question, cancel);
        lock (_changing)
        {
            _waiting.Add(asked);
            if (!_isRunning) _ = Task.Run(RunAsync, CancellationToken.None);
            _isRunning = true;
        }

        return asked.Answer.Task.WaitAsync(cancel);
    }

    private async Task RunAsync()
    {
        while (true)
        {
            await LetOthersAskAsync();
            if (TakeBatch() is not [_, ..] batch) return;
            await AnswerAsync(batch);
        }
    }

    /// <summary>A query costs much the same for one territory as for many, and work that awaits a core may be about to ask.</summary>
    private static async Task LetOthersAskAsync()
    {
        var until = Environment.TickCount64 + LongestWaitMilliseconds;
        while (ThreadPool.PendingWorkItemCount > 0 && Environment.TickCount64 < until) await Task.Delay(2);
    }

    private List<Asked> TakeBatch()
    {
        lock (_changing)
        {
            List<Asked> batch = [], left = [];
            foreach (var asked in _waiting.Where(asked => !asked.Cancel.IsCancellationRequested))
            {
                var fits = batch.Count < MostAtOnce && !batch.Exists(other => conflict?.Invoke(other.Question, asked.Question) == true);
                (fits ? batch : left).Add(asked);
            }

            (_waiting, _isRunning) = (left, batch.Count > 0);
            return batch;
        }
    }

    private async Task AnswerAsync(List<Asked> batch)
    {
        try
        {
            var answers = await query(batch.ConvertAll(asked => asked.Question));
            foreach (var (asked, answer) in batch.Zip(answers).ToList()) asked.Answer.SetResult(answer);
        }
        catch (StoreException e) when (batch.Count > 1 && !e.Unreachable)
        {
            // One territory's bad rows, or too large an answer, must not keep the others from loading.
            await AnswerAsync(batch[..(batch.Count / 2)]);
            await AnswerAsync(batch[(batch.Count / 2)..]);
        }
        catch (Exception e)
        {
            batch.ForEach(asked => asked.Answer.TrySetException(e));
        }
    }

    private sealed record Asked(TQuestion Question, CancellationToken Cancel)
    {
        public TaskCompletionSource<TAnswer> Answer { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}

/// <summary>A query with no question, whose one answer serves all who asked while the last was running.</summary>
internal sealed class SharedQuery<TAnswer>(Func<Task<TAnswer>> query)
{
    private readonly QueryBatcher<bool, TAnswer> _batcher = new(async asked => Enumerable.Repeat(await query(), asked.Count));

    public Task<TAnswer> AskAsync(CancellationToken cancel) => _batcher.AskAsync(true, cancel);
}
