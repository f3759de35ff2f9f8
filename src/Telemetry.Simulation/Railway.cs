using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using Telemetry.Simulation.Faults;
using Telemetry.Simulation.Layout;
using Telemetry.Simulation.Mixed;
using Telemetry.Simulation.Mixed.Faults;
using Telemetry.Simulation.Options;
using Telemetry.Simulation.Recording;

namespace Telemetry.Simulation;

/// <summary>A seeded, relay-level railway: its territory files, its event log, and the faults that were injected into it.</summary>
internal sealed class Railway
{
    // Covers relay lag and clock skew on either side of the true moment at which a fault showed.
    private const long Margin = 2 * Second;

    private readonly SimulationOptions _options;

    /// <exception cref="ArgumentException">The options are invalid. The message is written for the user.</exception>
    public Railway(SimulationOptions options)
    {
        if (OptionChecks.Problems(options).ToList() is [_, ..] problems)
            throw new ArgumentException(string.Join(' ', problems));
        var namesOnboardFault = FaultKind.Onboard.Any(kind => options.FaultKinds.Contains(kind.Name));
        _options = options with { Locomotives = options.Locomotives || namesOnboardFault };
    }

    /// <summary>The kinds that are injected when none is named and there are no locomotives.</summary>
    public static IReadOnlyList<string> FaultKinds { get; } = [.. FaultKind.All.Select(kind => kind.Name)];

    public static IReadOnlyList<string> AllFaultKinds { get; } = [.. FaultKind.Known.Select(kind => kind.Name)];

    /// <summary>The kinds for mixed operations. All are injected when none is named.</summary>
    public static IReadOnlyList<string> MixedFaultKinds { get; } = [.. MixedFaults.All.Select(kind => kind.Name)];

    public OperationsKind Operations => _options.Operations;

    public IReadOnlyList<(string Name, string Yaml)> Territories =>
        field ??= [.. Build(new EventLog()).Select(territory => (territory.Plant.Name, TerritoryFile.Describe(territory.Plant)))];

    /// <summary>After <see cref="WriteEvents"/>: the faults that showed and were repaired within the log, in order of time.</summary>
    public IReadOnlyList<InjectedFault> Faults { get; private set; } = [];

    /// <summary>After <see cref="WriteEvents"/>: every time that maintainers or hi-rails were at work, planned or not.</summary>
    public IReadOnlyList<WorkWindow> WorkWindows { get; private set; } = [];

    /// <summary>After <see cref="WriteEvents"/>: what was done on each line of mixed operations.</summary>
    public IReadOnlyList<WorkDone> WorkDone { get; private set; } = [];

    /// <summary>Runs the railway from the start, writing its events as CSV in order of recorded time, and returns their number.</summary>
    public long WriteEvents(Stream csv)
    {
        var log = new EventLog();
        var writer = new CsvWriter(csv, _options.Start, _options.MaxEvents ?? long.MaxValue);
        var territories = Build(log).ToList();
        territories.ForEach(territory => territory.Open());

        // Each territory runs a whole stretch while its relays are in the processor's cache. The stretch bounds the memory used.
        var stretch = Math.Clamp(1_000 * Hour / _options.Territories / _options.Sidings, Minute, Hour);
        for (long now = 0; now < _options.Milliseconds && !writer.IsFull;)
        {
            now = Math.Min(now + stretch, _options.Milliseconds);
            foreach (var territory in territories)
                territory.Plant.Clock.RunUntil(now);
            log.Drain(now, writer);
        }

        writer.Flush();
        Faults = [.. territories.SelectMany(territory => FaultsBefore(writer.LastTime, territory)).OrderBy(fault => fault.From)];
        var mixed = territories.OfType<MixedTerritory>().ToList();
        WorkWindows = [.. mixed.SelectMany(territory => WindowsBefore(writer.LastTime, territory)).OrderBy(window => window.Start)];
        WorkDone = [.. mixed.Select(territory => territory.WorkDone)];
        return writer.Count;
    }

    /// <summary>Writes <see cref="Faults"/> as JSON Lines.</summary>
    public void WriteFaults(Stream jsonl)
    {
        using var json = new Utf8JsonWriter(jsonl, new JsonWriterOptions { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping });
        foreach (var fault in Faults)
        {
            json.WriteStartObject();
            json.WriteString("kind", fault.Kind);
            json.WriteString("territory", fault.Territory);
            json.WriteString("site", fault.Site);
            json.WriteString("subject", fault.Subject);
            json.WriteString("rule", fault.Rule);
            json.WriteString("from", Timestamp(fault.From));
            json.WriteString("to", Timestamp(fault.To));
            json.WriteString("description", fault.Description);
            json.WriteEndObject();
            json.Flush();
            json.Reset();
            jsonl.WriteByte((byte)'\n');
        }
    }

    /// <summary>Writes the planned ones of <see cref="WorkWindows"/> as CSV.</summary>
    public void WriteMaintenance(Stream csv)
    {
        using var text = new StreamWriter(csv, leaveOpen: true) { NewLine = "\n" };
        text.WriteLine("territory,site,subject,start,end,reason");
        foreach (var (territory, site, subject, start, end, reason, _) in WorkWindows.Where(window => window.IsPlanned))
            text.WriteLine(string.Join(',', territory, site, subject, Timestamp(start), Timestamp(end), reason));
    }

    private IEnumerable<ITerritory> Build(EventLog log) =>
        Enumerable.Range(1, _options.Territories).Select<int, ITerritory>(number => _options.Operations == OperationsKind.Mixed
            ? new MixedTerritory(number, _options, log)
            : new ThroughTerritory(number, _options, log));

    private IEnumerable<WorkWindow> WindowsBefore(long end, MixedTerritory territory) =>
        from permit in territory.Permits
        where permit.Start <= end
        from limit in permit.Limits
        select new WorkWindow(
            territory.Plant.Name, limit.Site, limit.Subject, At(permit.Start), At(permit.End ?? end + 1), permit.Reason, permit.IsPlanned);

    private IEnumerable<InjectedFault> FaultsBefore(long end, ITerritory territory) =>
        from incident in territory.Incidents
        where incident.RepairedAt + Margin <= end
        let symptom = incident.Symptom
        select new InjectedFault(
            incident.Kind,
            territory.Plant.Name,
            symptom.Site,
            symptom.Subject,
            incident.Rule,
            At(symptom.At - Margin),
            At(symptom.At + symptom.Span + Margin),
            symptom.Description);

    private DateTimeOffset At(long time) => DateTimeOffset.FromUnixTimeMilliseconds(_options.Start.ToUnixTimeMilliseconds() + time);

    private static string Timestamp(DateTimeOffset time) => time.ToString("yyyy-MM-dd'T'HH:mm:ss.fff'Z'", CultureInfo.InvariantCulture);
}
