using System.Text;
using Telemetry.Detection.Logic;
using Telemetry.Detection.Plants;
using Telemetry.Detection.Trains;

namespace Telemetry.Detection.Onboard;

/// <summary>What the onboard rules ask of the wayside.</summary>
internal sealed class Roadway(Plant plant, NameTable names)
{
    private List<Signal> Signals => field ??= [.. plant.Territory.Signals];

    private Dictionary<Value, int> ByName => field ??= IndexNames();

    public Plant Plant => plant;

    public LocomotiveTies Ties { get; } = new(plant);

    public Signal this[int index] => Signals[index];

    /// <summary>The signal that a locomotive names as SITE/ID, or by an id that only one has; -1 if there is none.</summary>
    public int Find(Value name) => ByName.GetValueOrDefault(name, -1);

    /// <summary>Whether the signal of that name ends cab signals; null if it is not known here.</summary>
    public bool? EndsCabSignals(Value name) =>
        Find(name) is >= 0 and var index ? Signals[index].EndsCabSignals
        : name.IsWord && plant.Territory.EndsOfCabSignals.Contains(names[name.Word]) ? true
        : null;

    /// <summary>
    /// The index of the best aspect that the signal has shown since a time, or -1 for stop. Null if that is left open, by an
    /// unknown point or an office indication.
    /// </summary>
    public int? BestSince(Signal signal, long time)
    {
        var (best, bestAspect) = (-1, Aspect.Stop);
        for (var index = 0; index < signal.Aspects.Count; index++)
        {
            var (aspect, when) = (signal.Aspects[index].Aspect, plant.Is(signal.Aspects[index].When));
            var shown = when.AtAnyTimeSince(time);
            if (shown == Truth.False) continue;
            var better = aspect.IsBetterThan(bestAspect);
            if (better is null || (better == true && (shown == Truth.Unknown || aspect.Kind == AspectKind.Proceed))) return null;
            if (better == true) (best, bestAspect) = (index, aspect);
            if (when.HasStoodSince(time)) break;
        }

        return best;
    }

    public bool WasEnteredNear(Signal signal, long time, long within)
    {
        foreach (var route in signal.Routes)
        {
            var first = plant.Occupied(route.Tracks[0]);
            if (first.IsTrue && Math.Abs(first.Since - time) <= within) return true;
        }

        return false;
    }

    /// <summary>Which of 236.205's conditions has stood in the signal's block since a time, and so is not the train's own doing.</summary>
    public BlockCondition ConditionSince(Signal signal, long time)
    {
        var (derail, anyLined, unknown) = (false, false, false);
        foreach (var route in signal.Routes)
        {
            var lined = plant.Lined(route);
            (anyLined, unknown) = (anyLined || lined.IsTrue, unknown || lined.Value == Truth.Unknown);
            for (var index = 0; lined.IsTrue && index < route.Tracks.Count; index++)
            {
                var track = route.Tracks[index];
                if (!plant.Occupied(track).HasStoodSince(time)) continue;
                var failed = plant.Trains.Map[track].Train is { Certainty: Certainty.Unexplained };
                return failed ? BlockCondition.TrackRelayDown : BlockCondition.Occupied;
            }

            for (var index = 0; index < route.Switches.Count; index++)
            {
                var (points, position) = route.Switches[index];
                derail |= points.Derail && plant.Is(position == Position.Normal ? points.Normal : points.Reverse).IsFalse;
            }
        }

        return anyLined || unknown || signal.Routes.Count == 0 ? BlockCondition.None
            : derail ? BlockCondition.DerailOff
            : BlockCondition.SwitchOpen;
    }

    private Dictionary<Value, int> IndexNames()
    {
        Dictionary<Value, int> byName = [];
        void Add(string name, int index)
        {
            var word = names.Intern(Encoding.UTF8.GetBytes(name));
            if (Value.TryParseNumber(name, out var number)) byName[number] = index;
            else if (word != NameTable.Refused) byName[Value.FromWord(word)] = index;
        }

        var namesakes = Signals.CountBy(signal => signal.Id).ToDictionary();
        foreach (var (index, signal) in Signals.Index())
        {
            Add($"{signal.Site.Id}/{signal.Id}", index);
            if (namesakes[signal.Id] == 1) Add(signal.Id, index);
        }

        return byName;
    }
}

internal enum BlockCondition { None, Occupied, SwitchOpen, DerailOff, TrackRelayDown }
