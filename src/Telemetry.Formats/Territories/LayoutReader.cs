using Telemetry.Formats.YamlReading;

namespace Telemetry.Formats.Territories;

/// <summary>Reads sites and their elements, one kind at a time across all sites, so that any may refer to any other.</summary>
internal sealed class LayoutReader
{
    private readonly Territory _territory;
    private readonly Recorders _recorders;
    private readonly Dictionary<string, Site> _sites = [];
    private readonly Dictionary<Section, HashSet<string>> _directions = [];
    private readonly Register<Track> _tracks;
    private readonly Register<Switch> _switches;
    private readonly Register<Device> _devices;
    private readonly Register<Signal> _signals;

    public LayoutReader(Territory territory, Recorders recorders)
    {
        (_territory, _recorders) = (territory, recorders);
        (_tracks, _switches, _devices, _signals) =
            (new("track", _sites), new("switch", _sites), new("device", _sites), new("signal", _sites));
    }

    public void Read(Fields top)
    {
        top.Required("sites");
        List<Sourced<Site>> sites =
            [.. top.Objects("sites", "a site", TerritoryKeys.Site).Select(source => new Sourced<Site>(ReadSite(source), source))];

        foreach (var (site, source) in sites) site.PowerOff = ReadCondition(source["power_off"], site);

        List<Sourced<T>> ReadAll<T>(string key, string what, string[] keys, Func<Site, Fields, T> read) =>
            [.. sites.SelectMany(
                site => site.Source.Objects(key, what, keys), (site, source) => new Sourced<T>(read(site.Read, source), source))];

        foreach (var (track, source) in ReadAll("tracks", "a track", TerritoryKeys.Track, ReadTrack))
        {
            _tracks.FindAll(source.Items("neighbors"), track.Site).ForEach(track.Adjoin);
            if (source["feeds"] is { } feeds) ReadCutSection(track, feeds);
            Contradictions.Check(track, source);
        }

        var switches = ReadAll("switches", "a switch", TerritoryKeys.Switch, ReadSwitch);
        foreach (var (device, source) in ReadAll("devices", "a device", TerritoryKeys.Device, ReadDevice))
            Contradictions.Check(device, source);
        foreach (var section in top.Objects("sections", "a section", TerritoryKeys.Section)) ReadSection(section);
        List<Sourced<Route>> routes = [];
        foreach (var (signal, source) in ReadAll("signals", "a signal", TerritoryKeys.Signal, ReadSignal))
        {
            source.Required("routes");
            foreach (var route in source.Objects("routes", "a route", TerritoryKeys.Route))
                routes.Add(new(ReadRoute(signal, route), route));
            Contradictions.Check(signal, source);
        }

        foreach (var (points, source) in switches) Contradictions.Check(points, source, _territory.Routes);
        foreach (var (route, source) in routes) Contradictions.Check(route, source, _territory.Routes);
    }

    private static string IdOf(Fields source) => source.Required("id")?.Id() ?? "";

    private static Locking? ReadLocking(Fields source) => source.Either("time_locking", "approach_locking", required: false) switch
    {
        ({ } time, _) => new Locking(Approach: false, time.Duration() ?? 0),
        (_, { } approach) => new Locking(Approach: true, approach.Duration() ?? 0),
        _ => null,
    };

    private static double? ReadFeet(Field? field)
    {
        var feet = field?.Number();
        if (feet < 0) field!.Fail($"'{field.Name}' is negative.", "Give the distance in feet.");
        return feet;
    }

    private static void AdjoinInTurn(IReadOnlyList<Track> tracks)
    {
        for (var index = 1; index < tracks.Count; index++) tracks[index - 1].Adjoin(tracks[index]);
    }

    private Condition? ReadCondition(Field? optional, Site site) => optional is null ? null : _recorders.ReadCondition(optional, site);

    private Site ReadSite(Fields source)
    {
        var id = IdOf(source);
        var site = new Site
        {
            Id = id,
            Kind = source.Required("kind")?.Choice<SiteKind>() ?? default,
            Unit = source["unit"]?.Label() ?? id,
            Name = source["name"]?.Label(),
            Milepost = source["milepost"]?.Number(),
            Timing = TerritoryReader.ReadTiming(source, _territory.Timing),
        };
        if (id.Length > 0 && !_sites.TryAdd(id, site)) source.Whole.Fail($"There is already a site '{id}'.", "Rename one.");
        _territory.Sites.Add(site);
        _recorders.Add(site, source);
        return site;
    }

    private Track ReadTrack(Site site, Fields source)
    {
        var (clear, occupied) = source.Either("clear", "occupied", required: true);
        var condition = _recorders.ReadCondition(clear ?? occupied, site);
        site.Tracks.Add(new Track
        {
            Site = site,
            Id = IdOf(source),
            Occupied = clear is null ? condition : new Condition.Not(condition),
            Entry = source["entry"]?.Flag() ?? false,
            RestrictedSpeed = source["restricted_speed"]?.Flag() ?? false,
            Mph = source["mph"]?.Number(positive: true),
            Siding = source["siding"]?.Flag() ?? false,
            Feet = source["feet"]?.Number(positive: true),
            DeadSectionFeet = ReadFeet(source["dead_section_feet"]),
            SpecialCircuit = source["special_circuit"]?.Flag() ?? false,
            ShuntTime = source["shunt_time"]?.Duration(positive: false) ?? 0,
            ClearTime = source["clear_time"]?.Duration(positive: false) ?? 0,
            Blocked = ReadCondition(source["blocked"], site),
        });
        return _tracks.Add(site.Tracks[^1], source);
    }

    private void ReadCutSection(Track track, Field feeds)
    {
        track.Feeds = _tracks.Find(feeds, track.Site);
        if (track.Feeds == track) feeds.Fail($"Track {track.Id} feeds itself.", "Name the track beyond the cut-section.");
        else track.Feeds?.Adjoin(track);
    }

    private Switch ReadSwitch(Site site, Fields source)
    {
        var points = new Switch
        {
            Site = site,
            Id = IdOf(source),
            Kind = source.Required("kind")?.Choice<SwitchKind>() ?? default,
            Normal = _recorders.ReadCondition(source.Required("normal"), site),
            Reverse = _recorders.ReadCondition(source.Required("reverse"), site),
            Unlocked = ReadCondition(source["unlocked"], site),
            Track = source["track"] is { } track ? _tracks.Find(track, site) : null,
            LossOfShuntProtection = source["loss_of_shunt_protection"]?.Flag() ?? true,
            Locking = ReadLocking(source),
            Derail = source["derail"]?.Flag() ?? false,
            MechanicalLock = source["mechanical_lock"]?.Flag() ?? false,
            NoClearing = source["no_clearing"]?.Flag() ?? false,
            Exit = source["exit"]?.Choice<Position>(),
            Hand = ReadCondition(source["hand"], site),
            Blocked = ReadCondition(source["blocked"], site),
            Stroke = source["stroke"]?.Duration(),
        };
        if (points.Normal is Condition.Test && points.Normal == points.Reverse)
        {
            source.Whole.Fail("'normal' and 'reverse' are the same point, so no route could be lined.",
                "With one indication, write 'not' before it for the other.");
        }

        site.Switches.Add(points);
        return _switches.Add(points, source);
    }

    private Device ReadDevice(Site site, Fields source)
    {
        site.Devices.Add(new Device
        {
            Site = site,
            Id = IdOf(source),
            Kind = source.Required("kind")?.Choice<DeviceKind>() ?? default,
            Safe = _recorders.ReadCondition(source.Required("safe"), site),
            FeetFromSignal = ReadFeet(source["feet_from_signal"]),
        });
        return _devices.Add(site.Devices[^1], source);
    }

    private void ReadSection(Fields source)
    {
        var tracks = _tracks.FindAll(source.Required("tracks")?.Items(atLeastOne: true) ?? [], from: null);
        var section = new Section(IdOf(source), tracks, source["return_to_train"]?.Flag() ?? false);
        if (_territory.Sections.Exists(other => other.Id == section.Id))
            source.Whole.Fail($"There is already a section '{section.Id}'.", "Rename one.");
        _territory.Sections.Add(section);
        _directions[section] = [];
    }

    private Signal ReadSignal(Site site, Fields source)
    {
        var signal = new Signal
        {
            Site = site,
            Id = IdOf(source),
            Aspects = ReadAspects(source.Required("aspects"), site),
            Intended = ReadAspects(source["intended"], site),
            Approach = _tracks.FindAll(source.Items("approach"), site),
            Locking = ReadLocking(source),
            Lit = ReadCondition(source["lit"], site),
            ApproachLit = source["approach_lit"]?.Flag() ?? false,
            JointFeet = ReadFeet(source["joint_feet"]),
            InLieuOfLock = ReadInLieu(source["in_lieu_of_lock"]?.Keys("a signal in lieu of a lock", TerritoryKeys.InLieu), site),
            CallOn = source["call_on"]?.Flag() ?? true,
            Fleeted = ReadCondition(source["fleeted"], site),
            EndsCabSignals = source["ends_cab_signals"]?.Flag() ?? false,
        };
        AdjoinInTurn(signal.Approach);
        site.Signals.Add(signal);
        return _signals.Add(signal, source);
    }

    private InLieu? ReadInLieu(Fields? source, Site site) =>
        source?.Required("switch") is { } name && _switches.Find(name, site) is { } points ? new InLieu(points, ReadLocking(source)) : null;

    private List<Display> ReadAspects(Field? field, Site site)
    {
        List<Display> aspects = [];
        foreach (var (key, when) in field?.Entries() ?? [])
        {
            if (!_territory.Aspects.TryGetValue(when.Name, out var aspect))
            {
                key.Fail($"There is no aspect '{when.Name}'.",
                    $"{Problems.Choose(when.Name, _territory.Aspects.Keys)} Or define it under the top 'aspects'.");
            }

            aspects.Add(new(aspect ?? Aspect.Stop, _recorders.ReadCondition(when, site)));
        }

        return aspects;
    }

    private Route ReadRoute(Signal signal, Fields source)
    {
        var site = signal.Site;
        var route = new Route
        {
            Signal = signal,
            Id = IdOf(source),
            Tracks = _tracks.FindAll(source.Required("tracks")?.Items(atLeastOne: true) ?? [], site),
            Switches = [.. source.Entries("switches").SelectMany(entry => ReadPosition(entry.Key, entry.Value, site))],
            Next = source["next"] is { } next ? _signals.Find(next, site) : null,
            Enters = [.. source.Entries("enters").SelectMany(entry => ReadEntry(entry.Key, entry.Value))],
            Devices = _devices.FindAll(source.Items("devices"), site),
            NamedConflicts = _signals.FindAll(source.Items("conflicts"), site),
            StoppingFeet = source["stopping_feet"]?.Number(positive: true),
            Exit = source["exit"]?.Flag() ?? false,
        };
        if (route.Id.Length > 0 && signal.Routes.Exists(other => other.Id == route.Id))
            source.Whole.Fail($"Signal {signal.Id} already has a route '{route.Id}'.", "Rename one.");
        if (route.Next == signal)
            source["next"]!.Fail($"Signal {signal.Id} is its own 'next'.", "Name the next signal's site too, as in SITE/ID.");
        if (route.NamedConflicts.Contains(signal))
            source["conflicts"]!.Fail($"Signal {signal.Id} conflicts with itself.", "Name the other signal.");

        signal.Routes.Add(route);
        AdjoinInTurn([.. signal.Approach.Take(1), .. route.Tracks]);
        return route;
    }

    private IEnumerable<SwitchSetting> ReadPosition(Field key, Field value, Site site) =>
        (_switches.Find(key, site), value.Choice<Position>()) is ({ } points, { } position) ? [new(points, position)] : [];

    private IEnumerable<SectionEntry> ReadEntry(Field key, Field value)
    {
        var section = _territory.Sections.Find(section => section.Id == value.Name);
        if (section is null)
        {
            var known = _territory.Sections.Select(other => other.Id);
            key.Fail($"There is no section '{value.Name}'.", Problems.Choose(value.Name, known, "Define it under the top 'sections'."));
        }

        if (value.Label()?.ToLowerInvariant() is not { } direction || section is null) return [];
        var directions = _directions[section];
        if (directions.Count < 2) directions.Add(direction);
        else if (!directions.Contains(direction))
            value.Fail($"Section {section.Id} would have a third direction.", Problems.Choose(direction, directions));
        return [new(section, direction)];
    }

    private sealed record Sourced<T>(T Read, Fields Source);
}
