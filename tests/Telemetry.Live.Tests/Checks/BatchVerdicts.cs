using System.Runtime.InteropServices;
using System.Text;
using Telemetry.Detection;
using Telemetry.Detection.Findings;
using Telemetry.Detection.History;
using Telemetry.Detection.Ordering;
using Telemetry.Formats;
using Telemetry.Formats.Csv;
using Telemetry.Formats.Events;

namespace Telemetry.Live.Tests;

/// <summary>What analyzing the same events in order gives. It shares the rules with the live core, and nothing else.</summary>
internal sealed class BatchVerdicts : IVerdicts, IEventSink, IReadingLog
{
    private readonly List<Event> _read = [];

    /// <param name="through">For each territory, how far time has run.</param>
    public BatchVerdicts(
        NameTable names, Railroad railroad, IEnumerable<Line> lines, MaintenanceCalendar maintenance, Func<string, long> through)
    {
        var intake = new EventIntake(names, railroad, null, this, this);
        intake.Begin("batch");
        new CsvParser(intake, CsvLayout.Headerless).ParseAll(
            Encoding.UTF8.GetBytes(string.Join('\n', lines.OrderBy(line => line.Time).Select(line => line.Text))));
        intake.Flush();

        List<Event> all = [.. _read];
        new EventWindow(null, names).Add(CollectionsMarshal.AsSpan(all), Events);
        _read.Clear();
        var router = new LocomotiveRouter(railroad, names, this);
        router.Accept(CollectionsMarshal.AsSpan(all));
        router.Flush();
        foreach (var territory in railroad.Territories)
        {
            var judge = new Judge(territory, names, this) { Maintenance = maintenance.Of(territory).Windows };
            var (sequencer, id) = (new Sequencer(territory, names), names.Intern(territory.Name));
            foreach (var own in _read.Where(read => read.Addressee() == id)) Assert.True(sequencer.TryAdd(own));
            sequencer.Release(through(territory.Name), judge);
            judge.AdvanceTo(through(territory.Name));
            judge.Finish();
        }
    }

    /// <summary>Each once, with its ordinal.</summary>
    public List<Event> Events { get; } = [];

    public List<Finding> Findings { get; } = [];

    public HashSet<FindingKey> Withdrawn { get; } = [];

    public List<Measurement> Measurements { get; } = [];

    public Dictionary<MovementKey, TrainMovement> Movements { get; } = [];

    public void Accept(ReadOnlySpan<Event> events) => _read.AddRange(events);

    public void Changed(Finding finding)
    {
        if (finding.WithdrawnReason is not null) Withdrawn.Add(finding.Key);
    }

    public void Final(Finding finding) => Findings.Add(finding);

    public void Measured(in Measurement measurement) => Measurements.Add(measurement);

    public void Moved(in TrainMovement movement) => Movements[MovementKey.Of(movement)] = movement;

    public void Rejected(string source, long line, string reason, ReadOnlySpan<byte> text) => Assert.Fail(reason);

    public void Warn(string message)
    {
    }
}
