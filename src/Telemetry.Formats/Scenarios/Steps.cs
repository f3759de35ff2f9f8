using System.Text;
using System.Text.RegularExpressions;
using Telemetry.Formats.YamlReading;

namespace Telemetry.Formats.Scenarios;

/// <summary>Reads a scenario's steps, such as "12s W1 1T=occupied 1LR=0", into what the recorders would have reported.</summary>
internal sealed partial class Steps(Railroad railroad)
{
    /// <summary>What is given has stood this long when the scenario begins, so that it is no change.</summary>
    public const long Given = -Times.Minute;

    /// <summary>What a step calls a site's power supply.</summary>
    private const string Power = "power";

    private readonly Panel _panel = new();
    private readonly HashSet<Territory> _territories = [];
    private readonly List<Report> _reports = [];

    public long Last { get; private set; }

    public void ReadGiven(Field step)
    {
        if (step.Text() is { } text) Apply(step, Given, WordsOf(text));
    }

    public void ReadStep(Field step)
    {
        if (step.Text() is not { } text) return;
        var words = WordsOf(text);
        if (!Times.TryParseDuration(words.FirstOrDefault(), out var at))
            step.Fail($"The step {TextFile.Quote(text)} does not begin with its time.", "Write it like '12s W1 1T=occupied'.");
        else if (at < Last) step.Fail($"The step at {words[0]} is earlier than the one before.", "Count every time from the start.");
        else Apply(step, Last = at, words[1..]);
    }

    /// <summary>With the heartbeats that keep each recorder heard, and that carry time on to the end.</summary>
    public List<Report> Reports(long until)
    {
        List<Report> heartbeats = [];
        foreach (var recorder in _territories.SelectMany(territory => territory.Recorders))
        {
            for (var at = until; at >= Given; at -= Math.Max(recorder.Heartbeat ?? 2 * Limits.ScenarioTime, Times.Second))
                heartbeats.Add(new Report(at, new Point(recorder.Unit, "HEARTBEAT"), "1"));
        }

        var locomotives = _reports.Select(report => report.Point.Unit).Distinct().Where(unit => railroad.OfRecorder(unit) is null)
            .Select(unit => new Report(until, new Point(unit, "HEARTBEAT"), "1"));

        // Of what rests and what is given, only the last word on each point is reported.
        var given = _reports.Where(report => report.At == Given).GroupBy(report => report.Point).Select(same => same.Last());
        var changes = Pulses.Expand([.. given, .. _reports.Where(report => report.At != Given)], until);
        return [.. changes.Concat(heartbeats).Concat(locomotives).OrderBy(report => report.At)];
    }

    [GeneratedRegex("""(?:"[^"]*"|'[^']*'|[^\s=,]|\s*=\s*)+""")]
    private static partial Regex Word();

    [GeneratedRegex("""^(?<name>"[^"]*"|'[^']*'|[^=]+?)\s*=\s*(?<value>.+)$""")]
    private static partial Regex Change();

    private static List<string> WordsOf(string text) => [.. Word().Matches(text).Select(match => match.Value)];

    private static string Unquoted(string word) => word is ['"', .., '"'] or ['\'', .., '\''] ? word[1..^1] : word;

    private static Dictionary<string, Condition> PowerStates(Site site) =>
        Mode.PowerOf(site) is { } power ? new() { [power.WhenTrue] = power.When, [power.WhenFalse] = new Condition.Not(power.When) } : [];

    private void Apply(Field step, long at, List<string> words)
    {
        if (words.Count < 2)
        {
            step.Fail("A step needs a site and at least one change.", "Write it like '12s W1 1T=occupied'.");
            return;
        }

        var place = Unquoted(words[0]);
        var sites = railroad.Territories.SelectMany(territory => territory.Sites, (territory, site) => (Territory: territory, Site: site))
            .ToList();
        var named = sites.FindAll(entry => entry.Site.Unit == place) is [_, ..] byUnit && !sites.Exists(entry => entry.Site.Id == place)
            ? byUnit
            : sites.FindAll(entry => entry.Site.Id == place);
        var homes = named.Select(entry => entry.Territory).Distinct().ToList();
        if ((homes is [var only] ? only : railroad.OfRecorder(place) ?? railroad.OfLocomotive(place)) is not { } home)
        {
            if (homes.Count > 1)
            {
                step.Fail($"More than one territory has a site '{place}'.", "Name its unit, or test one territory.");
            }
            else
            {
                step.Fail($"There is no site or unit {TextFile.Quote(place)}.",
                    Problems.Choose(place, sites.Select(entry => entry.Site.Id)));
            }

            return;
        }

        if (_territories.Add(home))
        {
            var before = _panel.All.Select(entry => entry.Key).ToHashSet();
            _panel.Rest(home);
            _reports.InsertRange(0,
                _panel.All.Where(entry => !before.Contains(entry.Key)).Select(entry => new Report(Given, entry.Key, entry.Value)));
        }

        var own = named.Where(entry => entry.Territory == home).Select(entry => entry.Site).ToList();
        foreach (var word in words.Skip(1))
        {
            var change = Change().Match(word);
            var (name, value) = (Unquoted(change.Groups["name"].Value), Unquoted(change.Groups["value"].Value));
            if (!change.Success)
                step.Fail($"{TextFile.Quote(word)} is not a change.", "Write NAME=VALUE, and quote a name that has spaces.");
            else
                Set(step, at, home, own, own.FirstOrDefault()?.Unit ?? place, name, value);
        }
    }

    private void Set(Field step, long at, Territory home, List<Site> sites, string unit, string name, string value)
    {
        var elements = home.Elements.Where(element => sites.Contains(element.Site)).ToList();
        var states = elements.Where(element => element.Id == name).SelectMany(Panel.StatesOf).ToList();
        var isPower = name.Equals(Power, StringComparison.OrdinalIgnoreCase);
        if (isPower) states.AddRange(sites.SelectMany(PowerStates).DistinctBy(state => (state.Key, state.Value)));
        if (states.FindAll(state => state.Key.Equals(value, StringComparison.OrdinalIgnoreCase)) is [_, ..] meant)
        {
            if (meant is [var state] && _panel.Make(state.Value) is { } changes)
                _reports.AddRange(changes.Select(change => new Report(at, change.Key, change.Value)));
            else
                step.Fail($"{name}={value} does not say how to set its points.", "Name the points and their values instead.");
            return;
        }

        // A misspelled point would change nothing, and a scenario that expects no finding would pass.
        var point = new Point(unit, name);
        var tests = home.Conditions.SelectMany(condition => condition.Tests).Where(test => test.Point.Unit == unit).ToList();
        var points = railroad.OfRecorder(unit) is null
            ? home.Fleet.SelectMany(entry => entry.Points.Values).ToList()
            : tests.ConvertAll(test => test.Point.Name);
        var flashes = value.Equals("flashing", StringComparison.OrdinalIgnoreCase) && tests.Contains(new(point, Flashes: true));
        var isSound = home.Relays.Contains(point)
            ? flashes || (Value.TryParseNumber(value, out var bit) && bit.IsBit)
            : value.Length > 0 && NameTable.Flaw(Encoding.UTF8.GetBytes(value)) is null;
        if (!points.Contains(name) && states.Count == 0)
        {
            var known = elements.Select(element => element.Id).Concat(points).Distinct();
            step.Fail($"The territory maps no {TextFile.Quote(name)} there.",
                isPower ? "Give the site a 'power_off'." : Problems.Choose(name, known));
        }
        else if (!points.Contains(name) || !isSound)
        {
            step.Fail($"{name} cannot be {TextFile.Quote(value)}.",
                Problems.Choose(value, states.Select(state => state.Key), "Give a relay 1 or 0, and any other point a number or a word."));
        }
        else
        {
            if (flashes) value = Panel.Pulsing;
            _panel[point] = value;
            _reports.Add(new Report(at, point, value));
        }
    }
}
