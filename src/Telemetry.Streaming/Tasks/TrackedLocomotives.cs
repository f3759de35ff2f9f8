using System.Runtime.InteropServices;
using Telemetry.Detection.History;
using Telemetry.Storage.Live;
using Telemetry.Streaming.Recovery;
using Telemetry.Streaming.Runtime;

namespace Telemetry.Streaming.Tasks;

/// <summary>What the store held of some locomotives' moves.</summary>
/// <param name="Since">For each, the time of storing from which nothing is left out.</param>
internal sealed record LocomotivePoll(WallTime BeganAt, Dictionary<string, WallTime> Since, ILookup<string, LocomotiveMove> Moves)
{
    public bool Covers(string unit, WallTime from) => Since.TryGetValue(unit, out var since) && !(since > from);
}

/// <summary>
/// The locomotives that a live territory has heard lately. What they do elsewhere goes to other instances, and reaches this one
/// through the store. This decides when that calls for the territory to be rebuilt.
/// </summary>
internal sealed class TrackedLocomotives(Territory territory, NameTable names)
{
    private readonly HashSet<int> _recorders = [.. territory.Recorders.Select(recorder => names.Intern(recorder.Unit))];
    private readonly Dictionary<int, Tracked> _tracked = [];

    /// <summary>Set when the timeline lacks something that a locomotive did elsewhere, and is wrong after this time.</summary>
    public long? StaleAfter { get; private set; }

    /// <summary>Each with the time up to which the store has been searched for it; never, for a new one.</summary>
    public IEnumerable<(string Unit, WallTime CheckedAt)> All => _tracked.Select(entry => (names[entry.Key], entry.Value.CheckedAt));

    /// <summary>Null if there is no such locomotive.</summary>
    public WallTime? CheckedAt(string unit) => _tracked.GetValueOrDefault(names.Intern(unit))?.CheckedAt;

    public long? TakeStaleAfter()
    {
        var stale = StaleAfter;
        StaleAfter = null;
        return stale;
    }

    public void Note(ReadOnlySpan<Event> fresh)
    {
        foreach (ref readonly var heard in fresh)
        {
            if (_recorders.Contains(heard.Unit)) continue;
            var tracked = Of(heard.Unit);
            var arrives = heard.Time < tracked.NewestHere || tracked.NewestElsewhere >= tracked.NewestHere;
            if (arrives && tracked.NewestElsewhere >= heard.Time - ForwardedEvent.Memory) Stale(heard.Time);
            (tracked.FirstHere, tracked.NewestHere) = (Math.Min(tracked.FirstHere, heard.Time), Math.Max(tracked.NewestHere, heard.Time));
            tracked.MattersThrough = long.MaxValue;
        }
    }

    public void Adopt(RestoredTimeline restored)
    {
        foreach (var stored in restored.Locomotives)
        {
            var unit = names.Intern(stored.Unit);
            var tracked = Of(unit);
            if (restored.Timeline.Follows(unit))
            {
                tracked.MattersThrough = long.MaxValue;
                var floor = restored.Timeline.Floor;
                var isUnread = tracked.NewestElsewhere > Math.Max(stored.NewestElsewhere, floor - ForwardedEvent.Memory);
                if (isUnread && tracked.NewestElsewhere > tracked.SoughtThrough) Stale(Math.Max(stored.NewestElsewhere, floor + 1));
                if (isUnread) tracked.SoughtThrough = tracked.NewestElsewhere;
            }

            (tracked.FirstHere, tracked.CheckedAt) = (Times.Never, WallTime.Later(tracked.CheckedAt, restored.ReadAt));
            tracked.NewestHere = Math.Max(tracked.NewestHere, stored.NewestHere);
            tracked.NewestElsewhere = Math.Max(tracked.NewestElsewhere, stored.NewestElsewhere);
        }
    }

    public void Learn(LocomotivePoll poll, Timeline timeline)
    {
        foreach (var (unit, tracked) in _tracked)
        {
            // One that came after the poll began may have been asked about for another territory, and not far enough back.
            if (!poll.Covers(names[unit], tracked.CheckedAt)) continue;
            if (!timeline.Follows(unit) && tracked.NewestHere <= timeline.Through)
                tracked.MattersThrough = Math.Min(tracked.MattersThrough, timeline.Through);

            var isNew = tracked.CheckedAt == WallTime.Never;
            var moves = poll.Moves[names[unit]].Where(move => move.Territory != territory.Name && (isNew || move.StoredAt > 0)).ToHashSet();
            foreach (var move in moves.Except(tracked.Known))
            {
                tracked.NewestElsewhere = Math.Max(tracked.NewestElsewhere, move.Last);
                if (move.First <= tracked.MattersThrough && move.Last >= tracked.FirstHere - ForwardedEvent.Memory)
                    Stale(Math.Max(move.First, tracked.FirstHere));
            }

            (tracked.Known, tracked.CheckedAt) = (moves, WallTime.Later(tracked.CheckedAt, poll.BeganAt));
            if (timeline.Floor - tracked.NewestHere > ForwardedEvent.Memory) _tracked.Remove(unit);
        }
    }

    private void Stale(long from) => StaleAfter = Math.Min(StaleAfter ?? long.MaxValue, from - 1);

    private Tracked Of(int unit) => CollectionsMarshal.GetValueRefOrAddDefault(_tracked, unit, out _) ??= new Tracked();

    private sealed class Tracked
    {
        public long FirstHere { get; set; } = long.MaxValue;

        public long NewestHere { get; set; } = Times.Never;

        public long NewestElsewhere { get; set; } = Times.Never;

        /// <summary>A rebuild has been asked for to read this far. If that did not find the events, the store has lost them.</summary>
        public long SoughtThrough { get; set; } = Times.Never;

        /// <summary>What it does elsewhere after this changes nothing here, unless it comes back.</summary>
        public long MattersThrough { get; set; } = long.MaxValue;

        public WallTime CheckedAt { get; set; } = WallTime.Never;

        /// <summary>Polls overlap, so the last one's answer is kept.</summary>
        public HashSet<LocomotiveMove> Known { get; set; } = [];
    }
}
