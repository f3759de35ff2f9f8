using Telemetry.Detection.Plants;

namespace Telemetry.Drafting;

/// <summary>Makes a unit's site, with the tracks, switches, signals and devices that its points' names speak of.</summary>
internal sealed class Inventory
{
    private readonly Observations _seen;
    private readonly DraftSite _site;
    private readonly List<PointName> _meanings;

    private Inventory(Observations seen, DraftSite site)
    {
        (_seen, _site) = (seen, site);
        site.Unknown.UnionWith(site.Unit.Points.Values.Select(point => point.Name));

        // A relay goes before its repeater, whose name is longer.
        _meanings = [.. site.Unit.Points.Values.Where(point => point.IsRelay).Select(point => point.Name)
            .OrderBy(name => name.Length).ThenBy(name => name, StringComparer.Ordinal).SelectMany(PointName.Meanings)];
    }

    public static void Take(Draft draft, ObservedUnit unit, bool isCodeLine)
    {
        var site = new DraftSite { Id = Unique(unit.Name, "site", draft.Sites), Unit = unit };
        var inventory = new Inventory(draft.Seen, site);
        inventory.TakeSwitches(isCodeLine);
        inventory.TakeTracks();
        inventory.TakeSignals();
        if (site.Tracks.Count + site.Switches.Count + site.Signals.Count == 0 || unit.Name.Trim() != unit.Name)
        {
            draft.OtherUnits.Add((unit.Name, [.. unit.Points.Values.Select(point => point.Name).Order(StringComparer.Ordinal)]));
            return;
        }

        inventory.TakeDevices(Role.Bridge, DeviceKind.Bridge);
        inventory.TakeDevices(Role.Detector, DeviceKind.Detector);
        foreach (var point in unit.Points.Values.Where(point => point.Others > 0 && !site.Unknown.Contains(point.Name)))
        {
            site.Doubt("id",
                $"{point.Name} is read as a relay, but {Words.Counted(point.Others, "report")} of it had another value than 1 or 0.");
        }

        if (!isCodeLine) inventory.TakeCounter();
        if (unit.Heartbeat is var (period, seen))
        {
            site.Heartbeat = period;
            site.Note("heartbeat", $"Heard at this interval {Draft.Often(seen)}.");
        }

        draft.Sites.Add(site);
    }

    /// <summary>An id that holds no slash, leaves room to be joined to another, and that none of the others has.</summary>
    public static string Unique(string wanted, string ifEmpty, IEnumerable<Drafted> others)
    {
        var stem = string.Concat(wanted.Replace('/', '-').EnumerateRunes().Take(30)).Trim() is [_, ..] text ? text : ifEmpty;
        var id = stem;
        for (var number = 2; others.Any(other => other.Id == id); number++) id = $"{stem}-{number}";
        return id;
    }

    private static List<Throw> ThrowsOf(Spells normal, Spells reverse)
    {
        var lies = normal.All.Select(spell => (Spell: spell, Normal: true))
            .Concat(reverse.All.Select(spell => (Spell: spell, Normal: false)))
            .OrderBy(lie => lie.Spell.From).ToList();
        return [.. lies.Zip(lies.Skip(1)).Where(pair => pair.First.Normal != pair.Second.Normal && pair.First.Spell.Ended)
            .Select(pair => new Throw(pair.First.Spell.To, pair.Second.Spell.From))];
    }

    private List<string> Stems(params Role[] roles) => [.. _meanings.Where(meaning => roles.Contains(meaning.Role))
        .Select(meaning => meaning.Stem).Distinct(StringComparer.OrdinalIgnoreCase).Order(StringComparer.Ordinal)];

    private PointName? Find(string stem, params Role[] roles) => _meanings.Find(meaning =>
        roles.Contains(meaning.Role) && meaning.Stem.Equals(stem, StringComparison.OrdinalIgnoreCase)
            && _site.Unknown.Contains(meaning.Name));

    private Condition.Test Test(string name) => new(new Point(_site.Unit.Name, name));

    private Condition.Test? Claim(PointName? meaning) =>
        meaning is not null && _site.Unknown.Remove(meaning.Name) ? Test(meaning.Name) : null;

    /// <summary>
    /// A wrap that the territory does not expect is a gap, which blinds the rules; expecting one that never comes costs little.
    /// </summary>
    private void TakeCounter()
    {
        var wraps = _site.Unit.SeqWraps;
        _site.SeqWraps = wraps?.Values ?? _site.Unit.LikelyWraps;
        if (_site.SeqWraps is not null)
            _site.Note("seq_wraps", wraps is var (_, seen) ? $"Seen {Draft.Often(seen)}." : "Assumed: it never wrapped.", wraps is null);
    }

    private void TakeTracks()
    {
        Role[] roles = [Role.TrackRelay, Role.TrackIndication, Role.BlockIndication];
        foreach (var stem in Stems(roles))
        {
            if (Find(stem, roles) is not { } name || Claim(name) is not { } test) continue;
            Condition occupied = name.Role == Role.TrackRelay ? new Condition.Not(test) : test;
            var track = new DraftTrack
            {
                Site = _site,
                Id = Unique(stem, "T", _site.Tracks),
                Occupied = occupied,
                Trains = _seen.When(occupied).Bridging(Plant.LossOfShuntTime),
                IsBlock = name.Role == Role.BlockIndication,
            };
            _site.Tracks.Add(track);
            track.Note("id", track.Trains.Count == 0 ? "Never seen occupied." : $"Occupied {Draft.Often(track.Trains.Occasions)}.");
            if (name.Doubt is { } doubt) track.Doubt("id", doubt);
        }
    }

    private void TakeSwitches(bool isCodeLine)
    {
        var stems = Stems(Role.Normal, Role.Reverse);
        foreach (var stem in stems)
        {
            var (normal, reverse) = (Claim(Find(stem, Role.Normal)), Claim(Find(stem, Role.Reverse)));
            if ((normal ?? reverse) is not { } either) continue;

            // A code line never names a bit that stays 0, so there the other position is taken to have the usual name.
            var letter = either.Point.Name.LastIndexOf(normal is null ? "RW" : "NW", StringComparison.OrdinalIgnoreCase);
            Condition other = isCodeLine && letter >= 0
                ? Test(either.Point.Name.Remove(letter, 1).Insert(letter, normal is null ? "N" : "R"))
                : new Condition.Not(either);
            var (isNormal, isReverse) = (normal ?? other, reverse ?? other);
            var whenNormal = _seen.When(new Condition.All([isNormal, new Condition.Not(isReverse)]));
            var whenReverse = _seen.When(new Condition.All([isReverse, new Condition.Not(isNormal)]));
            var points = new DraftSwitch
            {
                Site = _site,
                Id = Unique(stem, "SW", _site.Switches),
                Normal = isNormal,
                Reverse = isReverse,
                WhenNormal = whenNormal,
                WhenReverse = whenReverse,
                Throws = ThrowsOf(whenNormal, whenReverse),
            };
            _site.Switches.Add(points);
            points.Note("id", points.Throws.Count == 0 ? "Never seen thrown." : $"Thrown {Draft.Often(points.Throws.Count)}.");
            if (normal is null || reverse is null)
                points.Doubt(normal is null ? "normal" : "reverse", "The logs have no point for this position, so it is assumed.");
            if ((Find(stem, Role.Lock) ?? (stems.Count == 1 ? Find("", Role.Lock) : null)) is { } locking) TakeLock(points, locking);
        }
    }

    /// <summary>Railroads differ on whether 1 is locked, so the throws decide: a switch is unlocked as it begins to move.</summary>
    private void TakeLock(DraftSwitch points, PointName name)
    {
        var (up, down) = (_seen.When(Test(name.Name)), _seen.WhenNot(Test(name.Name)));
        int AtThrows(Spells spells) => points.Throws.Count(thrown => spells.Touching(thrown.Left, thrown.Left).Any());

        var (whenUp, whenDown) = (AtThrows(up), AtThrows(down));
        var isRelay = char.ToUpperInvariant(name.Name[^1]) == 'R';
        if (up.Count == 0 || down.Count == 0 || (whenUp == whenDown && !isRelay)) return;

        var test = Claim(name)!;
        (points.Unlocked, points.WhenUnlocked) = whenUp >= whenDown ? (test, up) : ((Condition)new Condition.Not(test), down);
        var agreeing = Math.Max(whenUp, whenDown);
        points.Note("unlocked",
            agreeing == 0 ? "By its name alone." : $"True at {agreeing:N0} of {Words.Counted(points.Throws.Count, "throw")}.",
            doubtful: agreeing < Draft.Enough || agreeing < points.Throws.Count || whenUp == whenDown);
        if (name.Name[name.Stem.Length..].ToUpperInvariant().TrimStart(' ', '_', '-') is ['W' or 'E', ..])
            points.Kind = SwitchKind.ElectricLock;
    }

    private void TakeSignals()
    {
        foreach (var stem in Stems(Role.Home, Role.Green, Role.Yellow, Role.Proceed, Role.Stop))
        {
            var (relays, lamps) = (Relays(stem), Lamps(stem));

            // RGK is "right" beside an LGK and "red" elsewhere; NGK is "north" or "normal".
            var pair = stem.ToUpperInvariant() switch { [.. var rest, 'R'] => $"{rest}L", [.. var rest, 'N'] => $"{rest}S", _ => null };
            var indication = relays.Count + lamps.Count > 0 ? null : Find(stem, Role.Proceed) ?? Find(stem, Role.Stop);
            var signal = new DraftSignal
            {
                Site = _site,
                Id = Unique(stem, "G", _site.Signals),
                Aspects = Claim(indication) is not { } test ? relays
                    : [("proceed", indication!.Role == Role.Stop ? new Condition.Not(test) : test)],
                MayBeInverted = indication?.Role == Role.Proceed && pair is not null
                    && !Stems(Role.Proceed).Contains(pair, StringComparer.OrdinalIgnoreCase),
            };
            if (lamps.Count > 0) TakeLamps(signal, FlashingLamps.With(_seen, lamps));
            if (signal.Aspects.Count == 0) continue;
            TakeFlashingRed(signal, stem);
            FlashingLamps.Describe(_seen, signal);
            signal.Proceed = _seen.When(signal.Showing()).Bridging(Times.Second);
            _site.Signals.Add(signal);
        }
    }

    private List<(string, Condition)> Relays(string stem)
    {
        if (Claim(Find(stem, Role.Home)) is not { } home) return [];
        List<(string, Condition)> aspects = [("approach", home)];
        if (Claim(Find(stem, Role.Distant)) is { } distant) aspects.Insert(0, ("clear", new Condition.All([home, distant])));
        if (Claim(Find(stem, Role.CallOn)) is { } callOn) aspects.Add(("restricting", callOn));
        return aspects;
    }

    private List<(string, Condition)> Lamps(string stem) =>
    [
        .. new[] { (Aspect: "clear", Lamp: Claim(Find(stem, Role.Green))), (Aspect: "approach", Lamp: Claim(Find(stem, Role.Yellow))) }
            .Where(entry => entry.Lamp is not null).Select(entry => (entry.Aspect, (Condition)entry.Lamp!)),
    ];

    /// <summary>What the lamps prove is what the engineer saw, unless they are lit only for an approaching train.</summary>
    private void TakeLamps(DraftSignal signal, List<(string Aspect, Condition When)> lamps)
    {
        var called = _seen.When(signal.Showing("clear", "approach"));
        var lit = _seen.When(new Condition.Any([.. lamps.Select(lamp => lamp.When)]));
        if (called.All.Sum(lit.Overlap) < called.Total * 0.9)
        {
            signal.Doubt("aspects",
                "Its lamps are often dark while its relays are up, as with approach lighting, so only the relays are read.");
            _site.Unknown.UnionWith(lamps.SelectMany(lamp => lamp.When.Tests, (_, test) => test.Point.Name));
            return;
        }

        // With no distant relay recorded, the home relay does not say that approach is the best that was intended.
        // Nor do the two relays say when a flashing aspect was.
        var flashes = lamps.Exists(lamp => lamp.When is Condition.Test { Flashes: true });
        if (!flashes && signal.Aspects.Exists(entry => entry.Aspect == "clear")) signal.Intended = signal.Aspects;
        signal.Aspects = [.. lamps, .. signal.Aspects.Where(entry => entry.Aspect == "restricting")];
    }

    private void TakeFlashingRed(DraftSignal signal, string stem)
    {
        if (signal.Aspects.Exists(entry => entry.Aspect == "restricting") || Find(stem, Role.Red) is not { } red) return;
        if (FlashingLamps.IfSeen(_seen, Test(red.Name).Point) is not { } flashing) return;
        Claim(red);

        // The relays that were recorded do not call for it, so it would count as better than intended.
        (signal.Aspects, signal.Intended) = ([.. signal.Aspects, ("restricting", flashing)], []);
    }

    private void TakeDevices(Role role, DeviceKind kind)
    {
        List<Condition> safe = [];
        foreach (var name in _meanings.Where(meaning => meaning.Role == role && _site.Unknown.Contains(meaning.Name)))
        {
            Condition usual = Polarity.Share(_seen, Test(name.Name)) >= 0.5 ? Test(name.Name) : new Condition.Not(Test(name.Name));

            // RLR and BLR are also names of route locks and block relays, which drop for every train that is signaled.
            var (tripped, trains) = (_seen.WhenNot(usual), _site.Tracks.Where(track => track.Trains.Count > 0).ToList());
            var withTrains = tripped.All.Count(spell => trains.Exists(track => track.Trains.Overlap(spell) > 0));
            if (withTrains >= Draft.Enough && withTrains > tripped.Count * 0.8
                && trains.Exists(track => tripped.Meets(track.Trains.All) > track.Trains.Count * 0.3))
            {
                continue;
            }

            Claim(name);
            if (kind == DeviceKind.Bridge) safe.Add(usual);
            else AddDevice(name.Stem, kind, usual);
        }

        if (safe.Count > 0) AddDevice("BRIDGE", kind, safe is [var only] ? only : new Condition.All(safe));
    }

    private void AddDevice(string id, DeviceKind kind, Condition safe) =>
        _site.Devices.Add(new DraftDevice { Site = _site, Id = Unique(id, "D", _site.Devices), Kind = kind, Safe = safe });
}
