using Telemetry.Simulation.Onboard;
using Telemetry.Simulation.Options;
using Telemetry.Simulation.Recording;
using Telemetry.Simulation.Timing;
using Telemetry.Simulation.Trains;
using Telemetry.Simulation.Wayside;

namespace Telemetry.Simulation.Layout;

/// <summary>Lays a single-track line from west to east: a siding, a section of blocks, a siding, and so on.</summary>
internal sealed class LineBuilder(int number, SimulationOptions options, Clock clock, EventLog log)
{
    private const long SwitchTrackLength = 120;

    private readonly Dice _dice = new(options.Seed, number);
    private readonly List<Site> _sites = [];
    private readonly List<Section> _sections = [];
    private long _position;
    private int _intermediates;
    private Diamond? _diamond;
    private Device? _bridge;
    private Device? _fence;
    private ElectricLock? _spur;

    public Line Build()
    {
        var west = AddSite("W1", SiteKind.ControlledPoint);
        var approach = AddBoundary(west, Heading.West);
        for (var siding = 1; siding < options.Sidings; siding++)
        {
            var (east, main, passing) = AddSiding(west, approach, siding);
            var tracks = new List<Track> { AddBlock(east, "AT") };
            AddControlledPoint(east, Heading.West, tracks[0], main, passing);
            AddSection(siding, tracks);
            west = AddSite($"W{siding + 1}", SiteKind.ControlledPoint);
            approach = tracks[^1];
        }

        var (last, lastMain, lastPassing) = AddSiding(west, approach, options.Sidings);
        AddControlledPoint(last, Heading.West, AddBoundary(last, Heading.East), lastMain, lastPassing);

        return new Line
        {
            Name = $"line-{number}",
            Clock = clock,
            Dice = _dice,
            Sites = _sites,
            Sections = _sections,
            Signals = WireSignals(),
            Roundhouse = new Roundhouse(number, options, clock, log),
            Diamond = _diamond!,
            Bridge = _bridge!,
            Fence = _fence!,
            Spur = _spur!,
        };
    }

    private Site AddSite(string id, SiteKind kind)
    {
        var recorder = new Recorder($"L{number}-{id}", HeartbeatInterval(), clock, _dice, log);
        _sites.Add(new Site(id, kind, recorder, clock, _dice) { Position = _position });
        return _sites[^1];
    }

    // Events come from trains and heartbeats from sites, so a long, quiet line beats slower to keep heartbeats a small share.
    private long HeartbeatInterval()
    {
        var sites = (3 * options.Sidings) + 3;
        var trains = Math.Min(options.Trains, options.Sidings + 1);
        return 5 * Minute * Math.Max(2, sites / trains);
    }

    private Track AddBlock(Site site, string id, bool isEntry = false)
    {
        var block = new Track(site, id, Train.MaxLength + _dice.Between(300, 1_400)) { IsEntry = isEntry };
        _position += block.Length;
        return block;
    }

    private Track AddBoundary(Site site, Heading outward)
    {
        var track = AddBlock(site, "AT", isEntry: true);
        _sections.Add(new Section(outward.ToString(), outward, [track]));
        return track;
    }

    private (Site East, Track Main, Track Passing) AddSiding(Site west, Track approach, int siding)
    {
        west.Position = _position;
        var main = AddBlock(west, "MT");
        var passing = new Track(west, "ST", main.Length);
        AddControlledPoint(west, Heading.East, approach, main, passing);
        return (AddSite($"E{siding}", SiteKind.ControlledPoint), main, passing);
    }

    /// <summary>One end of a siding: a power switch, a signal facing its points, and a leaving signal on each track.</summary>
    private static void AddControlledPoint(Site site, Heading inward, Track single, Track main, Track passing)
    {
        var (outward, entering, leaving) = inward == Heading.East ? (Heading.West, "2E", "2W") : (Heading.East, "2W", "2E");
        var os = new Track(site, "1T", SwitchTrackLength);
        var points = new PowerSwitch(os, "1");

        var home = new Signal(site, entering, inward, single) { TimeElement = new(3 * Minute) };
        home.Routes.Add(new Route(home, "main", os, main) { Switches = [(points, Position.Normal)] });
        home.Routes.Add(new Route(home, "siding", os, passing) { Switches = [(points, Position.Reverse)], IsRestricted = true });

        var fromMain = new Signal(site, $"{leaving}A", outward, main) { TimeElement = new(2 * Minute), HasApproachLocking = true };
        fromMain.Routes.Add(new Route(fromMain, "out", os, single) { Switches = [(points, Position.Normal)] });

        var fromSiding = new Signal(site, $"{leaving}B", outward, passing) { TimeElement = new(Minute) };
        fromSiding.Routes.Add(new Route(fromSiding, "out", os, single) { Switches = [(points, Position.Reverse)] });
    }

    /// <summary>Every section has an intermediate signal. The special work is dealt out among the first three.</summary>
    private void AddSection(int section, List<Track> tracks)
    {
        var sections = options.Sidings - 1;
        if (section == 1)
            AddIntermediate(tracks, withSpur: true);
        AddIntermediate(tracks);
        if (section == Math.Min(2, sections))
        {
            AddDiamond(tracks);
            AddIntermediate(tracks);
        }

        if (section == Math.Min(3, sections))
            AddBridge(tracks);
        _sections.Add(new Section($"S{section}", _dice.EastOrWest(), [.. tracks]));
    }

    private void AddIntermediate(List<Track> tracks, bool withSpur = false)
    {
        var site = AddSite($"M{++_intermediates}", SiteKind.AutomaticBlock);
        var (west, east) = (tracks[^1], AddBlock(site, "BT"));
        if (withSpur)
        {
            _spur = new ElectricLock(east, "SPUR", lockingTime: 3 * Minute);
            _fence = new Device(site, "FENCE", DeviceKind.Detector, site.AddRelay("SFR"));
        }

        foreach (var (id, heading, approach, block) in new[] { ("E", Heading.East, west, east), ("W", Heading.West, east, west) })
        {
            var signal = new Signal(site, id, heading, approach);
            signal.Routes.Add(block == _spur?.Track
                ? new Route(signal, "block", block) { Switches = [(_spur, Position.Normal)], Devices = [_fence!] }
                : new Route(signal, "block", block));
        }

        tracks.Add(east);
    }

    private void AddDiamond(List<Track> tracks)
    {
        var site = AddSite("XING", SiteKind.AutomaticInterlocking);
        var main = new Track(site, "1T", SwitchTrackLength);
        var cross = new Track(site, "2T", SwitchTrackLength) { Crosses = main };
        main.Crosses = cross;
        var (west, east) = (tracks[^1], AddBlock(site, "BT"));
        var south = new Track(site, "SAT", west.Length) { IsEntry = true };
        var north = new Track(site, "NAT", east.Length) { IsEntry = true };

        AddSignal("1E", Heading.East, west, main, east);
        AddSignal("1W", Heading.West, east, main, west);
        AddSignal("2N", Heading.North, south, cross, north);
        AddSignal("2S", Heading.South, north, cross, south);
        _diamond = new Diamond(site);
        tracks.AddRange(main, east);

        void AddSignal(string id, Heading heading, Track approach, params Track[] route)
        {
            var signal = new Signal(site, id, heading, approach) { TimeElement = new(2 * Minute), HasApproachLocking = true };
            signal.Routes.Add(new Route(signal, "through", route));
        }
    }

    /// <summary>A movable span with a power derail on each side, which makes a route of two switches with sectional release.</summary>
    private void AddBridge(List<Track> tracks)
    {
        var site = AddSite("DRAW", SiteKind.Interlocking);
        Track[] plant = [new(site, "1T", SwitchTrackLength), new(site, "2T", 2 * SwitchTrackLength), new(site, "3T", SwitchTrackLength)];
        var (west, east) = (tracks[^1], AddBlock(site, "BT"));
        (Switch, Position)[] derails =
        [
            (new PowerSwitch(plant[0], "1", isDerail: true), Position.Reverse),
            (new PowerSwitch(plant[2], "3", isDerail: true), Position.Reverse),
        ];
        _bridge = new Device(site, "SPAN", DeviceKind.Bridge, site.AddRelay("BLR"), site.AddRelay("RLR"));

        var eastward = new Signal(site, "4E", Heading.East, west) { TimeElement = new(100 * Second) };
        eastward.Routes.Add(new Route(eastward, "main", [.. plant, east]) { Switches = derails, Devices = [_bridge] });
        var westward = new Signal(site, "4W", Heading.West, east) { TimeElement = new(2 * Minute), HasApproachLocking = true };
        westward.Routes.Add(new Route(westward, "main", [.. plant.Reverse(), west]) { Switches = derails, Devices = [_bridge] });
        tracks.AddRange([.. plant, east]);
    }

    private List<Signal> WireSignals()
    {
        var signals = _sites.SelectMany(site => site.Signals).ToList();
        var atEndOf = signals.ToDictionary(signal => (signal.Approach, signal.Heading));
        foreach (var route in signals.SelectMany(signal => signal.Routes))
            route.Next = atEndOf.GetValueOrDefault((route.Tracks[^1], route.Signal.Heading));
        signals.ForEach(signal => signal.Wire());
        return signals;
    }
}
