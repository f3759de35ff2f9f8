using Telemetry.Storage;
using Telemetry.Storage.Live;

namespace Telemetry.Streaming.Live.Judging;

/// <summary>What the store held of some locomotives' movements.</summary>
/// <param name="Reach">For each, the time of storing from which nothing is left out.</param>
internal sealed record Survey(long BeganAt, Dictionary<string, long> Reach, ILookup<string, Movement> Movements)
{
    public bool Covers(string unit, long from) => Reach.TryGetValue(unit, out var reach) && reach <= from;
}

/// <summary>Asks the store, about once a second and for all of an instance's territories at once, where their visitors have been.</summary>
internal sealed class LocomotivePoller(LiveContext context, Store store, StoreWriter writer)
{
    private const long Every = Times.Second;

    /// <summary>A row shows some time after the moment that it is stamped with.</summary>
    public const long Overlap = 10 * Times.Second;

    private Task<Survey?>? _surveying;
    private long _beganAt = Times.Never;
    private int _failures;

    /// <summary>When the last survey to be over began, whether or not the store answered it.</summary>
    public long TriedAt { get; private set; } = Times.Never;

    /// <summary>Gives a survey that has just come in, and starts the next when it is due.</summary>
    public Survey? Tick(IEnumerable<TerritoryTask> territories, CancellationToken stop)
    {
        if (_surveying is { IsCompleted: true })
        {
            var survey = _surveying.GetAwaiter().GetResult();
            (_surveying, TriedAt) = (null, _beganAt);
            return survey;
        }

        var now = context.Now;
        if (_surveying is not null || now - _beganAt is >= 0 and < Every) return null;
        _beganAt = now;
        var reach = territories.SelectMany(territory => territory.Visitors).GroupBy(visitor => visitor.Unit, visitor => visitor.CheckedAt)
            .ToDictionary(unit => unit.Key, unit => unit.Min());
        if (reach.Count == 0) TriedAt = now;
        else _surveying = Task.Run(() => SurveyAsync(reach, now, stop), stop);
        return null;
    }

    private async Task<Survey?> SurveyAsync(Dictionary<string, long> reach, long beganAt, CancellationToken stop)
    {
        await writer.DurableAsync(hurry: false).WaitAsync(stop);
        var since = reach.Values.Where(at => at != Times.Never).Append(beganAt).Min();
        try
        {
            var movements = await StoredMovements.ReadAsync(
                store, reach.Select(entry => (entry.Key, entry.Value == Times.Never)), context.Now - since + Overlap, stop);
            _failures = 0;
            return new Survey(beganAt, reach, movements.ToLookup(moved => moved.Unit));
        }
        catch (SigtelException e)
        {
            if (++_failures % 10 == 1) context.Log.CannotLoad("locomotives' movements", e.Message);
            return null;
        }
    }
}
