using Telemetry.Simulation.Options;
using Xunit.Abstractions;

namespace Telemetry.Tests;

public sealed class DraftTests(ITestOutputHelper output)
{
    /// <summary>The wayside faults. A draft has no fleet, and none of the figures that only a plan gives.</summary>
    private static readonly string[] Faults =
    [
        "rusty-rail", "long-loss-of-shunt", "broken-rail", "bobbing-relay", "welded-home-relay", "wrapped-switch-contact",
        "foreign-current", "failed-traffic-locking", "crossed-line-wires", "crossed-lamp-wires", "wrapped-bridge-contact",
        "wrapped-fence-contact", "failed-detector-locking", "failed-route-locking", "missing-shunt-delay", "failed-indication-locking",
        "short-timer", "short-lock-timer", "short-approach-timer", "missing-diamond-delay", "overrun", "dropped-messages", "dead-radio",
    ];

    [Theory]
    [InlineData(1, 2, 3)]
    [InlineData(9, 2, 2)]
    [InlineData(4, 4, 6)]
    public async Task A_healthy_week_gives_a_territory_that_finds_faults_and_raises_no_false_alarm(int seed, int sidings, int trains)
    {
        var options = new SimulationOptions { Seed = seed, Sidings = sidings, Trains = trains, Duration = TimeSpan.FromDays(7) };
        var week = Simulated.Run(options);
        var faulty = Simulated.Run(options with { Seed = seed + 100, Faults = 3 * Faults.Length, FaultKinds = Faults });
        var healthy = Simulated.Run(options with { Seed = seed + 200 });

        var draft = Sigtel.Draft(week.Csv);

        var (truth, drafted) = (week.Railroad.Territories[0], draft.Territory.Routes.ToLookup(Drafted.Key));
        var used = UsedRoutes(week);
        var recovered = used.FindAll(route => drafted[Drafted.Key(route)].Any(same =>
            same.Signal.Approach.Select(Drafted.Key).SequenceEqual(route.Signal.Approach.Select(Drafted.Key))
            && (same.Next is null ? null : Drafted.Key(same.Next)) == (route.Next is null ? null : Drafted.Key(route.Next))));
        var wrong = draft.Territory.Routes.ExceptBy(truth.Routes.Select(Drafted.Key), Drafted.Key).ToList();
        var findings = (await Analyzed.OfAsync(draft.Railroad, [faulty.Csv])).Findings;
        var found = faulty.Railway.Faults.Count(fault => findings.Exists(finding => finding.Rule.Name == fault.Rule
            && finding.Site == truth.Sites.Find(site => site.Id == fault.Site)?.Unit
            && (finding.Subject == fault.Subject || finding.Rule.Subject == "switch")
            && finding.Start >= fault.From.ToUnixTimeMilliseconds() && finding.Start <= fault.To.ToUnixTimeMilliseconds()));
        output.WriteLine($"{recovered.Count} of {used.Count} routes, {wrong.Count} wrong; {found} of {faulty.Railway.Faults.Count} faults");

        Assert.InRange(recovered.Count, Math.Max(20, used.Count * 0.95), used.Count);
        Assert.All(wrong, route =>
            Assert.Contains("REVIEW", draft.Block(route.Signal.Site.Id, route.Signal.Id, route.Id), StringComparison.Ordinal));
        Assert.InRange(found, Math.Max(50, faulty.Railway.Faults.Count * 0.9), faulty.Railway.Faults.Count);
        Assert.DoesNotContain((await Analyzed.OfAsync(draft.Railroad, [healthy.Csv])).Findings,
            finding => finding.Rule.Severity == Severity.Critical);
        Assert.All(draft.Territory.Signals.Where(signal => signal.Locking is not null), signal => Assert.InRange(
            (double)signal.Locking!.Time / truth.Signals.Single(real => Drafted.Key(real) == Drafted.Key(signal)).Locking!.Time,
            0.95, 1.05));
        Assert.Equal(truth.Sites.Select(site => (site.Unit, site.Kind)).Order(),
            draft.Territory.Sites.Select(site => (site.Unit, site.Kind)).Order());
    }

    [Fact]
    public void A_double_track_crossover_on_a_code_line_is_learned_too()
    {
        var draft = Sigtel.Draft(Crossover());

        Assert.Equal(
            [
                "CP 9/1RGK: CP 9/1TK CP 9/1EAK, CP 9/NWK normal",
                "CP 9/1RGK: CP 9/1TK CP 9/2TK CP 9/2EAK, CP 9/NWK reverse",
                "CP 9/2WGK: CP 9/2TK CP 9/1TK CP 9/1WAK, CP 9/NWK reverse",
                "CP 9/2WGK: CP 9/2TK CP 9/2WAK, CP 9/NWK normal",
            ],
            draft.Territory.Routes.Select(Drafted.Key).Order(StringComparer.Ordinal));
        Assert.Contains("{proceed: not 1RGK}", draft.Block("CP 9", "1R"), StringComparison.Ordinal);
        Assert.Contains("REVIEW: On some railroads", draft.Block("CP 9", "1R"), StringComparison.Ordinal);
        Assert.Contains("unlocked: not LK", draft.Block("CP 9", "SW"), StringComparison.Ordinal);
        Assert.Contains("Unknown, and so not judged: POK, TESTK", draft.Yaml, StringComparison.Ordinal);
    }

    [Fact]
    public void A_fault_in_the_logs_is_marked_and_the_risk_of_learning_one_is_told()
    {
        var day = Simulated.Run(new SimulationOptions { Faults = 1, FaultKinds = ["welded-home-relay"] });
        var fault = Assert.Single(day.Railway.Faults);

        var draft = Sigtel.Draft(day.Csv);

        Assert.Contains("REVIEW: With this draft, these logs give false-proceed.occupied once",
            draft.Block($"L1-{fault.Site}", fault.Subject), StringComparison.Ordinal);
        Assert.All([draft.Yaml, draft.Errors], text => Assert.Contains("learned as normal", text, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("1TR 14TPR A1_TR", "clear")]
    [InlineData("TK 3tk 2EOSTK 1WAK BEAK 4BK 2OK", "occupied")]
    [InlineData("1NWPR 21A-NWCR NWK 3NKR", "normal")]
    [InlineData("5RWPR RWK", "reverse")]
    [InlineData("2EHR 102HPR EGK 4LGK 6RGPR 8GECR", "aspects")]
    [InlineData("TESTK POK MOK L0K 1NWR 1NWZ 2EDR BATTR LIGHTK SMK", "Unknown, and so not judged")]
    public void Points_are_known_by_their_names(string names, string key)
    {
        var draft = Sigtel.Draft(Simulated.File(names.Split(' ').SelectMany((name, unit) =>
            new[] { $"2026-03-02T12:00:00Z,U{unit},{name},1,", $"2026-03-02T12:00:00Z,U{unit},99TR,1," })));

        Assert.All(names.Split(' ').Index(), name => Assert.Matches($"{key}: [^#\n]*{name.Item}", draft.Block($"U{name.Index}")));
    }

    [Fact]
    public void Names_stay_text_whatever_they_hold()
    {
        string[] names =
            ["null", "1.0", "a: b", "#x", "[y], {z}", "it's", "say \"no\"", "a/b", "a and b", "*a", "x\u2028sites: []", "\\", "né"];
        static string Cell(string text) => $"\"{text.Replace("\"", "\"\"")}\"";

        var draft = Sigtel.Draft(Simulated.File(names.SelectMany(name =>
            new[] { $"{name} 1TR", $"{name}HR", name }.Select(point => $"2026-03-02T12:00:00Z,{Cell(name)},{Cell(point)},1,"))));

        Assert.Equal(
            names.SelectMany(name => new[] { $"{name}/{name} 1TR", $"{name}/{name}HR" }).Order(),
            draft.Territory.Elements.Select(Drafted.Key).Order());
    }

    [Fact]
    public void One_damaged_value_does_not_cost_the_draft_a_track()
    {
        var draft =
            Sigtel.Draft(Simulated.File("1 n/a 0".Split(' ').Select((value, second) => $"2026-03-02T12:00:0{second}Z,J,1TR,{value},")));

        Assert.Equal("1T", Assert.Single(draft.Territory.Tracks).Id);
        Assert.Contains("REVIEW: 1TR is read as a relay, but 1 report", draft.Yaml, StringComparison.Ordinal);
    }

    [Fact]
    public void A_name_that_a_territory_cannot_spell_is_listed_as_unknown()
    {
        var draft = Sigtel.Draft(Simulated.File(
            "J,1TR|J,\u20032TR|\u2003K,3TR".Split('|').Select(point => $"2026-03-02T12:00:00Z,{point},1,")));

        Assert.Equal("1T", Assert.Single(draft.Territory.Tracks).Id);
        Assert.Matches("Unknown.*2TR\n.*Unknown: 3TR", draft.Yaml);
    }

    [Fact]
    public void With_no_known_name_there_is_no_draft() => Assert.Contains(
        "Unknown: 0.17.",
        Sigtel.Run(Sigtel.StartInfo(["draft", "-"]), Simulated.File(["2026-03-02T12:00:00Z,J,0.17,1,"])).Expect(2).Errors,
        StringComparison.Ordinal);

    /// <summary>Those whose first track was entered with the route lined and its signal at proceed.</summary>
    private static List<Route> UsedRoutes(Simulated week)
    {
        Dictionary<Point, bool> relays = [];
        HashSet<Route> used = [];
        bool Is(Condition condition) => Truths.Of(condition, test => relays.TryGetValue(test.Point, out var up) ? up : null) == true;

        var byFirstTrack = week.Railroad.Territories[0].Routes.ToLookup(route => route.Tracks[0].Occupied.Tests.First().Point);
        foreach (var fields in week.Lines.Select(line => line.Split(',')))
        {
            var point = new Point(fields[1], fields[2]);
            relays[point] = fields[3] == "1";
            used.UnionWith(
                byFirstTrack[point].Where(route => Is(route.Tracks[0].Occupied) && route.Signal.Aspects.Any(entry => Is(entry.When))
                && route.Switches.All(entry => Is(entry.Position == Position.Normal ? entry.Switch.Normal : entry.Switch.Reverse))));
        }

        return [.. used];
    }

    /// <summary>
    /// Two main tracks, with trains on both at once when the crossover is normal. Times are to the second; RGK is "at stop".
    /// </summary>
    private static string Crossover()
    {
        var dice = new Random(1);
        List<(int Second, string Change)> changes =
            [.. "1TK 2TK 1WAK 1EAK 2WAK 2EAK RWK 2WGK LK POK TESTK".Split(' ').Select(name => (0, $"{name},0"))];
        changes.AddRange([(0, "NWK,1"), (0, "1RGK,1")]);
        void Pulse(int from, int to, string name, int value = 1) =>
            changes.AddRange([(from, $"{name},{value}"), (to, $"{name},{1 - value}")]);
        void Train(int start, string signal, string tracks)
        {
            var (length, at) = (dice.Next(20, 120), start + 5);
            foreach (var (index, track) in tracks.Split(' ').Index())
            {
                if (index == 1) Pulse(start, at + dice.Next(2), signal, signal == "1RGK" ? 0 : 1);
                var across = track.EndsWith("TK", StringComparison.Ordinal) ? dice.Next(5, 9) : dice.Next(60, 120);
                Pulse(at, at + across + length, track);
                at += across;
            }
        }

        for (var start = 600; start < 200_000; start += dice.Next(900, 2400))
        {
            Pulse(start - 2, start + 600, "LK");
            if (dice.Next(3) > 0)
            {
                Train(start + dice.Next(200), "1RGK", "1WAK 1TK 1EAK");
                Train(start + dice.Next(200), "2WGK", "2EAK 2TK 2WAK");
                continue;
            }

            Pulse(start - 20, start + 625, "NWK", 0);
            Pulse(start - 15, start + 620, "RWK");
            if (dice.Next(2) == 0) Train(start, "1RGK", "1WAK 1TK 2TK 2EAK");
            else Train(start, "2WGK", "2EAK 2TK 1TK 1WAK");
        }

        return Simulated.File(changes.Select(change => $"{1_772_452_800_000 + (change.Second * 1000L)},CP 9,{change.Change},"));
    }
}
