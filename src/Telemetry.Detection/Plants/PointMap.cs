using System.Numerics;
using System.Runtime.CompilerServices;

namespace Telemetry.Detection.Plants;

/// <summary>From the name ids of a unit and a point to the point, in one probe as a rule.</summary>
internal readonly struct PointMap
{
    private readonly Slot[] _slots;

    public PointMap(Points points, NameTable names)
    {
        _slots = new Slot[BitOperations.RoundUpToPowerOf2((uint)(points.All.Count * 3) + 1)];
        foreach (var point in points.All)
        {
            var key = Key(names.Intern(point.Point.Unit), names.Intern(point.Point.Name));
            Probe(key) = new Slot(key, point);
        }
    }

    /// <summary>Null for a point that the territory does not map.</summary>
    public RecordedPoint? this[int unit, int name] => Probe(Key(unit, name)).Point;

    private static ulong Key(int unit, int name) => ((ulong)unit << 32) | (uint)name;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Slot Probe(ulong key)
    {
        for (var at = (int)((key * 0x9E3779B97F4A7C15) >> 40); ; at++)
        {
            ref var slot = ref _slots[at & (_slots.Length - 1)];
            if (slot.Key == key || slot.Point is null) return ref slot;
        }
    }

    private readonly record struct Slot(ulong Key, RecordedPoint? Point);
}
