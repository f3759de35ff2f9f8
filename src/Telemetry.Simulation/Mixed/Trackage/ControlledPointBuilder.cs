using Telemetry.Simulation.Wayside;

namespace Telemetry.Simulation.Mixed.Trackage;

/// <summary>Lays the track circuits and power switches of one controlled point.</summary>
/// <param name="length">In meters, from signal to signal.</param>
internal sealed class ControlledPointBuilder(Site site, long start, long length)
{
    // From the yard's switch to the end of the controlled point. It lies beyond the crossovers, so either main can reach it.
    private const long YardSetback = 20 * Meter;

    private readonly Relay _blocked = site.AddBatteryRelay("OSBLK");

    public ControlledPoint Point { get; } = new(site);

    public void Connect(Stretch west, Stretch east)
    {
        (west.Points[Heading.East], west.Beyond[Heading.East]) = (Point, east);
        (east.Points[Heading.West], east.Beyond[Heading.West]) = (Point, west);
        Point.Roads.AddRange([.. west.Roads, .. east.Roads]);
        for (var main = 0; main < Math.Min(west.Roads.Count, east.Roads.Count); main++)
        {
            var rail = new Rail(new Track(site, $"{main + 1}T", length) { Blocked = _blocked }, start);
            Rail.Join(west.Roads[main].Last(Heading.East), rail);
            Rail.Join(rail, east.Roads[main].Last(Heading.West));
            Point.Rails.Add(rail);
        }

        if (Point.Rails is [var one, var two])
        {
            AddCrossover("1", one, two, start + (length * Meter / 3));
            AddCrossover("3", two, one, start + (length * Meter * 2 / 3));
        }
        else
        {
            var (facing, second) = east.Roads.Count == 2 ? (Heading.East, east.Roads[1]) : (Heading.West, west.Roads[1]);
            Point.Rails[0].AddBranch(AddSwitch("1"), facing, second.Last(facing.Opposite()));
        }
    }

    /// <summary>Adds a yard with no track circuit, for trains that come from one side.</summary>
    public Road AddYard((Stretch Stretch, Heading Facing) approach, long yardLength)
    {
        var (main, facing) = (Point.Rails[0], approach.Facing);
        var lead = Rail.Dark(site, facing.Past(main.End(facing), -YardSetback), facing, yardLength);
        main.AddBranch(AddSwitch("5"), facing, lead);

        var yard = approach.Stretch.Yard[facing] = new Stretch(StretchKind.Yard);
        (yard.Points[facing.Opposite()], yard.Beyond[facing.Opposite()]) = (Point, approach.Stretch);
        var road = lead.Road = new Road(yard, "yard");
        road.Rails.Add(lead);
        yard.Roads.Add(road);
        Point.Roads.Add(road);
        return road;
    }

    private PowerSwitch AddSwitch(string id) =>
        new(Point.Rails[0].Track, id) { Blocked = site.AddBatteryRelay($"{id}BLK"), Hand = site.AddBatteryRelay($"{id}HAND") };

    /// <summary>Reversed, it takes an eastward movement from one main to the other.</summary>
    private void AddCrossover(string id, Rail from, Rail to, long at)
    {
        var blocked = site.AddBatteryRelay($"{id}BLK");
        var near = new PowerSwitch(from.Track, $"{id}A") { Blocked = blocked };
        var far = new PowerSwitch(to.Track, $"{id}B") { Blocked = blocked };
        PowerSwitch.Pair(near, far);
        from.Turnouts.Add(new Turnout(near, Heading.East, at, to));
        to.Turnouts.Add(new Turnout(far, Heading.West, at, from));
    }
}
