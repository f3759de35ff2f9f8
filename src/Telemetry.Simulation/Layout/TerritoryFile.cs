using System.Globalization;
using System.Text;
using System.Text.Json;
using Telemetry.Simulation.Onboard;
using Telemetry.Simulation.Wayside;

namespace Telemetry.Simulation.Layout;

/// <summary>Writes a line's control table as a territory file.</summary>
internal sealed class TerritoryFile
{
    private const decimal MetersPerMile = 1609.344m;

    private readonly StringBuilder _yaml = new();

    private TerritoryFile()
    {
    }

    public static string Describe(Plant line)
    {
        var file = new TerritoryFile();
        file.Write($"# A simulated {line.Description} under traffic control.");
        file.Write($"territory: {line.Name}");
        file.Write("railroad: Simulated Railroad");
        file.Write("timezone: UTC");
        if (line.Signals.Any(signal => signal.Lamps?.Advance is not null))
            file.Write("aspects: {advance-approach: {like: clear, mph: 60}}");
        file.WriteList("sections:", line.Sections.Where(section => !section.IsBoundary), file.WriteSection);
        file.WriteList("sites:", line.Sites, file.WriteSite);
        if (line is Line { Roundhouse: { Locomotives.Count: > 0 } roundhouse })
            file.WriteFleet(roundhouse.Prefix);
        return file._yaml.ToString();
    }

    private void WriteFleet(string prefix)
    {
        const string points = "speed: SPEED, penalty: PCS, acknowledge: ACK, audible: ALARM, cut_out: CUTOUT, volts: VOLTS, passed: SIGNAL";
        Write("fleet:");
        foreach (var (units, system, more) in new[] { ("ATC", "train-control", "cab: CAB, suppression: SUP, "), ("ATS", "train-stop", "") })
        {
            Write($"  - units: [\"{prefix}{units}*\"]");
            Write($"    system: {system}");
            Write($"    rated_volts: {Locomotive.RatedVolts}");
            Write($"    points: {{{more}{points}}}");
        }
    }

    private void WriteSection(Section section) => Write($"  - {{id: {section.Id}, tracks: {Names(section.Tracks, from: null)}}}");

    private void WriteSite(Site site)
    {
        Write($"  - id: {site.Id}");
        Write($"    kind: {Word(site.Kind)}");
        Write($"    milepost: {(site.Position / MetersPerMile).ToString("0.0", CultureInfo.InvariantCulture)}");
        Write($"    unit: {site.Recorder.Unit}");
        Write($"    heartbeat: {Duration(site.Recorder.HeartbeatInterval)}");
        if (site.Recorder.SeqWraps is { } modulus)
            Write($"    seq_wraps: {modulus}");
        if (site.PowerOff is { } powerOff)
            Write($"    power_off: {powerOff.Name}");
        WriteList("    tracks:", site.Tracks, WriteTrack);
        WriteList("    switches:", site.Switches, WriteSwitch);
        WriteList("    devices:", site.Devices, WriteDevice);
        WriteList("    signals:", site.Signals, WriteSignal);
    }

    private void WriteTrack(Track track)
    {
        var entry = track.IsEntry ? ", entry: true" : "";
        var codes = track.CodeTimes is var (shunt, clear) ? $", shunt_time: {Duration(shunt)}, clear_time: {Duration(clear)}" : "";
        Write($"      - {{id: {track.Id}, clear: {track.Relay.Name}{entry}{codes}{Condition("blocked", track.Blocked, track.Site)}}}");
    }

    private void WriteSwitch(Switch points)
    {
        var kind = points switch
        {
            ElectricLock locked => $"electric-lock, time_locking: {Duration(locked.TimeElement.MarkedTime)}",
            HandSwitch => "hand, no_clearing: true",
            _ => "power",
        };
        var relays = $"normal: {points.Normal.Name}, reverse: {points.Reverse.Name}";
        if (points is not HandSwitch)
            relays += Condition("unlocked", points.Unlocked, points.Site);
        if (points is PowerSwitch power)
            relays += Condition("hand", power.Hand, points.Site) + Condition("blocked", power.Blocked, points.Site);
        var exit = points.LeadsOffCircuit ? ", exit: reverse" : "";
        Write($"      - {{id: \"{points.Id}\", kind: {kind}, track: {points.Track.Id}, {relays}{exit}}}");
    }

    private void WriteDevice(Device device)
    {
        var safe = string.Join(" and ", device.Relays.Select(relay => relay.Name));
        Write($"      - {{id: {device.Id}, kind: {Word(device.Kind)}, safe: {safe}}}");
    }

    private void WriteSignal(Signal signal)
    {
        var restricting = signal.Restricting is { } relay ? $", restricting: {relay.Name}" : "";
        var clear = $"{signal.Home.Name} and {signal.Distant.Name}";
        if (signal.Lamps?.Advance is { } advance)
            clear = $"{clear} and {advance.Name}, advance-approach: {clear}";
        var controls = $"{{clear: {clear}, approach: {signal.Home.Name}{restricting}}}";
        Write($"      - id: {signal.Id}");
        if (signal.Lamps is { } lamps)
        {
            var flashing = lamps.Advance is null ? "" : $", advance-approach: {lamps.Yellow.Name} flashes";
            Write($"        aspects: {{clear: {lamps.Green.Name}{flashing}, approach: {lamps.Yellow.Name}}}");
            Write($"        intended: {controls}");
            if (lamps.IsApproachLit)
                Write("        approach_lit: true");
        }
        else
        {
            Write($"        aspects: {controls}");
        }

        if (!signal.Approach.IsDark)
            Write($"        approach: {Names([signal.Approach], signal.Site)}");
        if (signal.Fleeted is { } fleeted)
            Write($"        fleeted: {fleeted.Name}");
        if (signal.TimeElement is { } timer)
            Write($"        {(signal.HasApproachLocking ? "approach" : "time")}_locking: {Duration(timer.MarkedTime)}");
        WriteList("        routes:", signal.Routes, WriteRoute);
    }

    private void WriteRoute(Route route)
    {
        var site = route.Signal.Site;
        Write($"          - id: {route.Id}");
        Write($"            tracks: {Names(route.Tracks, site)}");
        if (route.Switches.Length > 0)
        {
            var settings = route.Switches.Select(set => $"\"{Name(set.Switch.Site, set.Switch.Id, site)}\": {Word(set.Position)}");
            Write($"            switches: {{{string.Join(", ", settings)}}}");
        }

        if (route.LeadsOffCircuit)
            Write("            exit: true");
        if (route.Devices.Length > 0)
            Write($"            devices: {List(route.Devices.Select(device => Name(device.Site, device.Id, site)))}");
        if (route.Next is { } next)
            Write($"            next: {Name(next.Site, next.Id, site)}");
        if (route.Enters is { IsBoundary: false } section)
            Write($"            enters: {{{section.Id}: {Word(route.Signal.Heading)}}}");
        if (route.Tracks[0].Crosses is { } crossed)
        {
            var crossing = site.Signals.Where(other => other.Routes[0].Tracks[0] == crossed);
            Write($"            conflicts: {List(crossing.Select(other => other.Id))}");
        }
    }

    private void WriteList<T>(string key, IEnumerable<T> items, Action<T> write)
    {
        var list = items.ToList();
        if (list.Count > 0)
            Write(key);
        list.ForEach(write);
    }

    private void Write(string line) => _yaml.Append(line).Append('\n');

    private static string Condition(string key, Relay? relay, Site from) =>
        relay is null ? "" : $", {key}: {(relay.Site == from ? "" : $"{relay.Site.Recorder.Unit}/")}{relay.Name}";

    private static string Name(Site owner, string id, Site? from) => owner == from ? id : $"{owner.Id}/{id}";

    private static string Names(Track[] tracks, Site? from) => List(tracks.Select(track => Name(track.Site, track.Id, from)));

    private static string List(IEnumerable<string> names) => $"[{string.Join(", ", names)}]";

    private static string Duration(long time) => time % Minute == 0 ? $"{time / Minute}m" : $"{time / Second}s";

    private static string Word(Enum value) => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());
}
