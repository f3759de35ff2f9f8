using Telemetry.Simulation.Options;
using Telemetry.Simulation.Recording;
using Telemetry.Simulation.Timing;
using Telemetry.Simulation.Wayside;

namespace Telemetry.Simulation.Mixed.Trackage;

/// <summary>Lays a line's tracks and switches from west to east, to its plan.</summary>
internal sealed class TrackLayer
{
    // Lengths are in meters. A block holds the longest train, so one that waits never fouls the controlled point behind it.
    private const long ShortestBlock = 2_000;
    private const long LongestBlock = 3_800;
    private const long DarkLength = 2_500;
    private const long SpurLength = 800;
    private const long RoomBesideSpur = 900;

    private readonly int _number;
    private readonly Clock _clock;
    private readonly EventLog _log;
    private readonly Dice _dice;
    private readonly LinePlan _plan;
    private readonly List<Site> _sites = [];
    private readonly List<Stretch> _stretches = [];
    private readonly List<ControlledPoint> _points = [];
    private Road? _yard;
    private long _place;
    private bool _hasSpur;

    public TrackLayer(int number, SimulationOptions options, Clock clock, EventLog log)
    {
        (_number, _clock, _log) = (number, clock, log);
        _dice = new Dice(options.Seed, number);
        _plan = new LinePlan(number, options, _dice);
    }

    public MixedLine Build()
    {
        var site = AddSite("CP1", SiteKind.ControlledPoint);
        AddStretch(site);
        while (_stretches.Count < _plan.Stretches.Count)
        {
            if (_points.Count > 0)
                site = AddSite($"CP{_points.Count + 1}", SiteKind.ControlledPoint);
            AddControlledPoint(site);
        }

        AddDarkEnds(_stretches[0], Heading.West);
        AddDarkEnds(_stretches[^1], Heading.East);
        var roads = _stretches.SelectMany(stretch => stretch.Roads).ToList();
        return new MixedLine
        {
            Name = $"line-{_number}",
            Clock = _clock,
            Dice = _dice,
            Sites = _sites,
            Sections = [.. roads.Select(road => road.Section).OfType<Section>()],
            Signals = new ControlTable(_plan, _dice).Install(_yard is null ? roads : [.. roads, _yard]),
            Stretches = _stretches,
            Points = _points,
            Yard = _yard,
        };
    }

    private Site AddSite(string id, SiteKind kind)
    {
        var recorder = new Recorder($"L{_number}-{id}", 15 * Minute, _clock, _dice, _log);
        var site = new Site(id, kind, recorder, _clock, _dice) { Position = _place / Meter };
        if (_plan.ReportsPowerOff)
            site.PowerOff = site.AddBatteryRelay("POK");
        _sites.Add(site);
        return site;
    }

    /// <summary>Lays the controlled point and the stretch east of it.</summary>
    private void AddControlledPoint(Site site)
    {
        var (start, length) = (_place, _dice.Between(120, 300));
        site.Position = start / Meter;
        _place += length * Meter;
        var west = _stretches[^1];
        var east = AddStretch(site);
        var builder = new ControlledPointBuilder(site, start, length);
        builder.Connect(west, east);
        if (_plan.YardAt == _points.Count)
            _yard = builder.AddYard(_dice.Toss() ? (west, Heading.East) : (east, Heading.West), DarkLength);
        _points.Add(builder.Point);
    }

    private Stretch AddStretch(Site site)
    {
        var stretch = new Stretch(_plan.Stretches[_stretches.Count]);
        var isBoundary = _stretches.Count == 0 || _stretches.Count == _plan.Stretches.Count - 1;
        string[] names = stretch.Kind switch
        {
            StretchKind.Single => ["main"],
            StretchKind.Siding => ["main", "siding"],
            _ => ["main-1", "main-2"],
        };
        stretch.Roads.AddRange(names.Select(name => new Road(stretch, name)));

        var side = _stretches.Count == 0 ? "W" : "E";
        AddBlocks(stretch, site, side, isBoundary);
        var intermediates = isBoundary || stretch.Kind == StretchKind.Siding ? 0 : _dice.Between(1, 3);
        for (var added = 0; added < intermediates; added++)
            AddBlocks(stretch, AddSite($"M{_sites.Count - _points.Count}", SiteKind.AutomaticBlock), "B", isEntry: false);

        _stretches.Add(stretch);
        foreach (var (index, road) in stretch.Roads.Index())
            AddOfficeControls(road, $"S{_stretches.Count}-{index + 1}", relayPrefix: $"{side}{index + 1}");
        return stretch;
    }

    /// <summary>Adds one block to each road. Blocks belong to the site at their west end, where there is one.</summary>
    private void AddBlocks(Stretch stretch, Site site, string prefix, bool isEntry)
    {
        var length = _dice.Between(ShortestBlock, LongestBlock);
        foreach (var (index, road) in stretch.Roads.Index())
        {
            var track = new Track(site, $"{prefix}{index + 1}T", length) { IsEntry = isEntry };
            if (_plan.CodeTimes is var (shunt, clear))
                track.UseCodes(shunt, clear);
            var rail = new Rail(track, _place) { Road = road };
            if (road.Rails.Count > 0)
                Rail.Join(road.Rails[^1], rail);
            road.Rails.Add(rail);
        }

        if (!isEntry && stretch.Kind != StretchKind.Siding && (!_hasSpur || _dice.OneIn(4)))
            AddSpur(_dice.Pick(stretch.Roads)!);
        _place += length * Meter;
    }

    private void AddSpur(Road road)
    {
        var block = road.Rails[^1];
        var at = block.West + (_dice.Between(RoomBesideSpur, block.Track.Length - RoomBesideSpur) * Meter);
        var facing = _dice.EastOrWest();
        Switch points = _hasSpur && _dice.Toss()
            ? new HandSwitch(block.Track, "SPUR") { LeadsOffCircuit = true }
            : new ElectricLock(block.Track, "SPUR", _plan.LockingTime) { LeadsOffCircuit = true };
        road.Spurs.Add(block.AddBranch(points, facing, Rail.Dark(block.Track.Site, at, facing, SpurLength)));
        _hasSpur = true;
    }

    private void AddOfficeControls(Road road, string section, string relayPrefix)
    {
        Track[] tracks = [.. road.Tracks];
        if (road.Stretch.Kind != StretchKind.Siding)
            road.Section = new Section(section, _dice.EastOrWest(), tracks, relayPrefix);
        var blocked = tracks[0].Site.AddBatteryRelay($"{relayPrefix}BLK");
        foreach (var track in tracks)
            track.Blocked = blocked;
    }

    private static void AddDarkEnds(Stretch boundary, Heading outward)
    {
        foreach (var rail in boundary.Roads.Select(road => road.Last(outward)))
        {
            var dark = Rail.Dark(rail.Track.Site, rail.End(outward), outward, DarkLength);
            (rail.Beyond[outward], dark.Beyond[outward.Opposite()]) = (dark, rail);
        }
    }
}
