using System.Runtime.InteropServices;
using Telemetry.Detection.History;
using Telemetry.Storage.Live;

namespace Telemetry.Streaming.Live.Judging;

/// <summary>
/// The locomotives that a live territory has heard lately. What they do elsewhere goes to other instances, and reaches this one
/// through the store. This decides when that calls for the territory to be rebuilt.
/// </summary>
internal sealed class Visitors(Territory territory, NameTable names)
{
    private readonly HashSet<int> _recorders = [.. territory.Recorders.Select(recorder => names.Intern(recorder.Unit))];
    private readonly Dictionary<int, Visitor> _visitors = [];

    /// <summary>Set when the timeline lacks something that a locomotive did elsewhere, and is wrong after this time.</summary>
    public long? StaleAfter { get; set; }

    /// <summary>Each with the time up to which the store has been searched for it; never, for a new one.</summary>
    public IEnumerable<(string Unit, long CheckedAt)> All => _visitors.Select(entry => (names[entry.Key], entry.Value.CheckedAt));

    /// <summary>Null if there is no such locomotive.</summary>
    public long? CheckedAt(string unit) => _visitors.GetValueOrDefault(names.Intern(unit))?.CheckedAt;

    public void Note(ReadOnlySpan<Event> fresh)
    {
        foreach (ref readonly var heard in fresh)
        {
            if (_recorders.Contains(heard.Unit)) continue;
            var visitor = Of(heard.Unit);
            var arrives = heard.Time < visitor.NewestHere || visitor.NewestElsewhere >= visitor.NewestHere;
            if (arrives && visitor.NewestElsewhere >= heard.Time - ForwardedEvent.Memory) Stale(heard.Time);
            (visitor.FirstHere, visitor.NewestHere) = (Math.Min(visitor.FirstHere, heard.Time), Math.Max(visitor.NewestHere, heard.Time));
            visitor.MattersThrough = long.MaxValue;
        }
    }

    public void Adopt(Replay replay)
    {
        foreach (var stored in replay.Visitors)
        {
            var unit = names.Intern(stored.Unit);
            var visitor = Of(unit);
            if (replay.Timeline.Follows(unit))
            {
                visitor.MattersThrough = long.MaxValue;
                if (visitor.NewestElsewhere > stored.NewestElsewhere) Stale(Math.Max(stored.NewestElsewhere, replay.Timeline.Floor + 1));
            }

            (visitor.FirstHere, visitor.CheckedAt) = (Times.Never, Math.Max(visitor.CheckedAt, replay.ReadAt));
            visitor.NewestHere = Math.Max(visitor.NewestHere, stored.NewestHere);
            visitor.NewestElsewhere = Math.Max(visitor.NewestElsewhere, stored.NewestElsewhere);
        }
    }

    public void Learn(Survey survey, Timeline timeline)
    {
        foreach (var (unit, visitor) in _visitors)
        {
            // One that came after the survey began may have been surveyed for another territory, and not far enough back.
            if (!survey.Covers(names[unit], visitor.CheckedAt)) continue;
            if (!timeline.Follows(unit) && visitor.NewestHere <= timeline.Through)
                visitor.MattersThrough = Math.Min(visitor.MattersThrough, timeline.Through);

            var isNew = visitor.CheckedAt == Times.Never;
            var movements = survey.Movements[names[unit]].Where(moved => moved.Territory != territory.Name && (isNew || moved.StoredAt > 0))
                .ToHashSet();
            foreach (var moved in movements.Except(visitor.Known))
            {
                visitor.NewestElsewhere = Math.Max(visitor.NewestElsewhere, moved.Last);
                if (moved.First <= visitor.MattersThrough && moved.Last >= visitor.FirstHere - ForwardedEvent.Memory)
                    Stale(Math.Max(moved.First, visitor.FirstHere));
            }

            (visitor.Known, visitor.CheckedAt) = (movements, Math.Max(visitor.CheckedAt, survey.BeganAt));
            if (timeline.Floor - visitor.NewestHere > ForwardedEvent.Memory) _visitors.Remove(unit);
        }
    }

    private void Stale(long from) => StaleAfter = Math.Min(StaleAfter ?? long.MaxValue, from - 1);

    private Visitor Of(int unit) => CollectionsMarshal.GetValueRefOrAddDefault(_visitors, unit, out _) ??= new Visitor();

    private sealed class Visitor
    {
        public long FirstHere { get; set; } = long.MaxValue;

        public long NewestHere { get; set; } = Times.Never;

        public long NewestElsewhere { get; set; } = Times.Never;

        /// <summary>What it does elsewhere after this changes nothing here, unless it comes back.</summary>
        public long MattersThrough { get; set; } = long.MaxValue;

        public long CheckedAt { get; set; } = Times.Never;

        /// <summary>Surveys overlap, so the last one's answer is kept.</summary>
        public HashSet<Movement> Known { get; set; } = [];
    }
}
