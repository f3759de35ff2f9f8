using System.Numerics;

namespace Telemetry.Detection;

/// <summary>From the name ids of a unit and a point to the point's index, in one probe as a rule.</summary>
internal sealed class PointMap
{
    private readonly Slot[] _slots;

    public PointMap(Points points, NameTable names)
    {
        var all = points.All.ToList();
        _slots = new Slot[BitOperations.RoundUpToPowerOf2((uint)(all.Count * 3) + 1)];
        foreach (var (point, index) in all)
        {
            int unit = names.Intern(point.Unit), name = names.Intern(point.Name);
            _slots[Probe(unit, name)] = new Slot(unit, name, index + 1);
        }
    }

    /// <summary>Negative for a point that the territory does not map.</summary>
    public int this[int unit, int name] => _slots[Probe(unit, name)].Number - 1;

    private int Probe(int unit, int name)
    {
        for (var at = (int)(((((ulong)unit << 32) | (uint)name) * 0x9E3779B97F4A7C15) >> 40); ; at++)
        {
            at &= _slots.Length - 1;
            if (_slots[at].Number == 0 || (_slots[at].Unit == unit && _slots[at].Name == name)) return at;
        }
    }

    private readonly record struct Slot(int Unit, int Name, int Number);
}
