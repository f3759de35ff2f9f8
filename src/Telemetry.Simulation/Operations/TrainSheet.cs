using Telemetry.Simulation.Trains;
using Telemetry.Simulation.Wayside;

namespace Telemetry.Simulation.Operations;

/// <summary>
/// The dispatcher's record of who may use each section. It is what prevents deadlock: a siding has one berth for each direction,
/// and a train is given a section only together with the berth beyond it, so every train in a section can get out of it.
/// </summary>
internal sealed class TrainSheet
{
    private readonly Dictionary<Section, Entry> _entries = [];

    /// <param name="sections">From west to east, with a siding between each two.</param>
    public TrainSheet(IEnumerable<Section> sections)
    {
        Entry? west = null;
        foreach (var section in sections)
        {
            var entry = _entries[section] = new Entry { West = west };
            west?.East = entry;
            west = entry;
        }
    }

    public int TrainsIn(Section section) => _entries[section].Trains;

    /// <summary>Whether an opposing train is bound for, or standing in, the siding beyond the section.</summary>
    public bool ExpectsMeet(Section section, Heading heading) =>
        _entries[section].Beyond(heading)?.BerthTaken[(int)heading.Opposite()] ?? false;

    /// <summary>Whether a new train could appear in a boundary section.</summary>
    public bool HasRoom(Section section, Heading heading) =>
        _entries[section] is { Trains: 0, PromisedTo: null } entry && !entry.BerthTaken[(int)heading];

    public bool TryAuthorize(Train train, Section section)
    {
        if (train.Authority == section)
            return true;

        var entry = _entries[section];
        var heading = train.Heading;
        if (entry.IsOutOfService || entry.BerthTaken[(int)heading] || (entry.PromisedTo ?? train) != train)
            return false;
        if (entry.Trains > 0 && entry.Heading != heading)
        {
            entry.PromisedTo = train; // Or a fleet of opposing trains could keep it waiting for ever.
            return false;
        }

        entry.PromisedTo = null;
        entry.Heading = heading;
        entry.Trains++;
        entry.BerthTaken[(int)heading] = entry.Beyond(heading) is not null;

        // The train is now sure to leave the siding behind, so another may follow it there.
        entry.Beyond(heading.Opposite())?.BerthTaken[(int)heading] = false;
        train.Authority = section;
        return true;
    }

    public void ReportClear(Section section) => _entries[section].Trains--;

    /// <summary>Gives no more trains the section. Fails if someone else has it out of service.</summary>
    public bool TryTakeOutOfService(Section section)
    {
        var entry = _entries[section];
        return !entry.IsOutOfService && (entry.IsOutOfService = true);
    }

    public void ReturnToService(Section section) => _entries[section].IsOutOfService = false;

    private sealed class Entry
    {
        public Entry? West { get; init; }

        public Entry? East { get; set; }

        public int Trains { get; set; }

        public Heading Heading { get; set; }

        public Train? PromisedTo { get; set; }

        public bool IsOutOfService { get; set; }

        /// <summary>By heading: the berth in the siding that a train reaches on leaving this section.</summary>
        public bool[] BerthTaken { get; } = new bool[2];

        public Entry? Beyond(Heading heading) => heading == Heading.East ? East : West;
    }
}
