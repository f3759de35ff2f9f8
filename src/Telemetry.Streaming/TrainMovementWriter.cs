using System.Runtime.InteropServices;
using Telemetry.Storage;
using Telemetry.Storage.Tables;

namespace Telemetry.Streaming;

/// <summary>
/// Stores the train movements of a whole log. Each track's latest is held back until the next train comes, so that an entry and its
/// exit make one row.
/// </summary>
/// <param name="revision">The lowest that it writes.</param>
/// <param name="covers">Whether a movement that begins at a time is to be stored.</param>
internal sealed class TrainMovementWriter(Store store, NameTable names, long revision, Func<long, bool> covers)
{
    private const int RowsPerInsert = 200_000;

    private readonly Dictionary<(int Territory, int Site, int Track), Judged<TrainMovement>> _latest = [];
    private readonly TrainMovementRows _rows = new(names);

    /// <summary>Is added to the revision. Of rows with the same revision, ClickHouse keeps the last inserted.</summary>
    private enum Rank { Open, Ended, Corrected }

    /// <param name="states">Each territory's in the order in which they were judged.</param>
    public async Task AddAsync(IEnumerable<Judged<TrainMovement>> states, CancellationToken cancel)
    {
        foreach (var state in states)
        {
            if (covers(state.Verdict.Entered)) Fold(state);
            if (_rows.Count == RowsPerInsert) await store.WriteAsync(_rows, cancel);
        }
    }

    public Task FinishAsync(CancellationToken cancel)
    {
        foreach (var state in _latest.Values) Write(state, RankOf(state.Verdict));
        _latest.Clear();
        return store.WriteAsync(_rows, cancel);
    }

    /// <summary>Storing a shorter log again must not put a train back on a track that it is known to have left.</summary>
    private static Rank RankOf(in TrainMovement movement) => movement.Exited == Times.Never && !movement.Withdrawn ? Rank.Open : Rank.Ended;

    private void Fold(in Judged<TrainMovement> state)
    {
        var movement = state.Verdict;
        ref var held = ref CollectionsMarshal.GetValueRefOrAddDefault(
            _latest, (movement.Territory, movement.Site, movement.Track), out var isHeld);
        if (isHeld && movement.Entered < held.Verdict.Entered)
        {
            Write(state, Rank.Corrected);
            return;
        }

        if (isHeld && movement.Entered > held.Verdict.Entered) Write(held, RankOf(held.Verdict));
        held = state;
    }

    private void Write(in Judged<TrainMovement> state, Rank rank) =>
        _rows.Add(new StoredTrainMovement(state.Verdict, revision + (int)rank, state.At));
}
