using System.Buffers;
using System.IO.Compression;
using Telemetry.Detection.Findings;
using Telemetry.Detection.Logic;
using Telemetry.Detection.Ordering;
using Telemetry.Detection.Plants;
using Telemetry.Detection.Rules;
using Telemetry.Detection.State;
using Telemetry.Detection.Trains;

namespace Telemetry.Detection;

/// <summary>Runs every rule over one territory's events. It is deterministic, and has no clock but the events' own.</summary>
internal sealed class Judge : IEventSink
{
    // Snapshots are taken all the time, and a buffer for each would keep the collector busy.
    [ThreadStatic]
    private static ArrayBufferWriter<byte>? _saving;

    private readonly NameTable _names;
    private readonly Plant _plant;
    private readonly Circuit _circuit;
    private readonly Points _points;
    private readonly PointMap _map;
    private readonly Dictionary<int, Unit> _units = [];
    private readonly Fleet _fleet;

    public Judge(Territory territory, NameTable names, IVerdicts verdicts)
    {
        _names = names;
        _plant = new Plant(territory, names, verdicts);
        (_circuit, _points) = (_plant.Circuit, _plant.Points);
        foreach (var (name, unit) in _plant.Units) _units[names.Intern(name)] = unit;
        RuleBook.Wire(_plant);
        _fleet = new Fleet(_plant, names, verdicts);
        _circuit.Seal();
        _map = new PointMap(_points, names);
    }

    public IEnumerable<Point> NeverReported => _points.NeverReported;

    /// <summary>The event time that judging has reached.</summary>
    public long Now => _circuit.Now;

    /// <summary>The findings that are not yet final.</summary>
    public IEnumerable<Finding> Unsettled => Ledgers.SelectMany(ledger => ledger.Findings);

    /// <summary>
    /// The territory's planned maintenance, in the order of its starts. It is no part of a snapshot. Judging up to a time depends only
    /// on the starts and ends that have come by then.
    /// </summary>
    public IReadOnlyList<MaintenanceWindow> Maintenance
    {
        get => _plant.Work.Windows;
        set => _plant.Work.Windows = value;
    }

    private IEnumerable<Ledger> Ledgers => _fleet.Ledgers.Prepend(_plant.Ledger);

    public bool HasHeard(Recorder recorder) => _plant.Units.TryGetValue(recorder.Unit, out var unit) && unit.Last.Time != Times.Never;

    /// <summary>The locomotive is here, or has left something undecided, so its events elsewhere still matter.</summary>
    public bool Follows(int locomotive) => _fleet.Follows(locomotive);

    /// <summary>Lets time pass with no event.</summary>
    public void AdvanceTo(long time) => _circuit.AdvanceTo(time);

    public byte[] Save()
    {
        var raw = _saving ??= new ArrayBufferWriter<byte>();
        raw.ResetWrittenCount();
        _plant.Serialize(new StateSerializer(_names, raw));
        var length = raw.WrittenCount;
        var packed = raw.GetSpan(BrotliEncoder.GetMaxCompressedLength(length));
        BrotliEncoder.TryCompress(raw.WrittenSpan, packed, out var packedLength, quality: 1, window: 16);
        return packed[..packedLength].ToArray();
    }

    /// <param name="saved">From a judge of the same territory, in the same build.</param>
    public void Restore(byte[] saved)
    {
        using var raw = new MemoryStream(64 * 1024);
        using (var unpacker = new BrotliStream(new MemoryStream(saved), CompressionMode.Decompress)) unpacker.CopyTo(raw);
        _plant.Serialize(new StateSerializer(_names, raw.GetBuffer().AsMemory(0, (int)raw.Length)));
    }

    /// <summary>Takes events as a <see cref="Sequencer"/> releases them: in order, and each timestamp whole.</summary>
    public void Accept(ReadOnlySpan<Event> events)
    {
        for (var next = 0; next < events.Length;)
        {
            ref readonly var first = ref events[next];
            var point = _map[first.Unit, first.Point];
            if (point?.Unit is not { } unit && !_units.TryGetValue(first.Unit, out unit))
            {
                // A unit that no site lists is a locomotive.
                next += _fleet.Accept(events[next..]);
                continue;
            }

            _circuit.AdvanceTo(first.Time);
            unit.Hear(_plant, first);

            // A frame is one step: the rules never see half of it, so the order of its lines cannot matter.
            while (true)
            {
                point?.Report(events[next]);
                if (++next == events.Length || !SameFrame(first, events[next])) break;
                point = _map[first.Unit, events[next].Point];
            }

            _circuit.CompleteStep();
        }
    }

    /// <summary>Time stops at the last event: what is still open stays open, and what is undecided is not raised.</summary>
    public void Finish()
    {
        foreach (var ledger in Ledgers) ledger.Finish();
    }

    /// <summary>A checkpoint of this moment. It lacks the recorders' readings, as a judge knows only the points that are mapped.</summary>
    public Checkpoint Describe()
    {
        Dictionary<string, long[]> learned = [];
        foreach (var watch in _circuit.Watches) watch.Remember(learned);
        return new Checkpoint(Now, _fleet.Describe())
        {
            OpenFindings = [.. Unsettled.Where(finding => finding.IsOpen).Order(Comparer<Finding>.Create(Finding.Compare))],
            Trains = _plant.Trains.Records.Describe(),
            Learned = learned,
        };
    }

    /// <summary>Brings a new judge up to a checkpoint. The verdicts that it gives on the way mean nothing.</summary>
    public void Resume(Checkpoint checkpoint)
    {
        TakeUp(checkpoint.Units.Where(readings => _plant.Units.ContainsKey(readings.Unit)));
        AdvanceTo(checkpoint.Time);
        foreach (var readings in checkpoint.Units.Where(readings => readings.Visit is not null)) _fleet.Resume(readings);
        if (checkpoint.Trains is { } trains)
        {
            _plant.Trains.Records.Resume(trains);
            foreach (var watch in _circuit.Watches) watch.Recall(checkpoint.Learned);
        }

        foreach (var ledger in Ledgers) ledger.ForgetEnded();
        TakeOver(checkpoint.OpenFindings);
    }

    /// <summary>Follows on the open findings of an earlier judge, under their own ids, where it can see the same faults.</summary>
    public void TakeOver(IReadOnlyList<Finding> open)
    {
        HashSet<FindingKey> keys = [.. open.Select(finding => finding.Key)];
        foreach (var finding in open.Where(finding => !_plant.Territory.Disabled.Contains(finding.Rule.Name)))
        {
            var watches = finding.Rule.IsOnboard ? _fleet.WatchesOf(_names.Intern(finding.Site)) : _circuit.Watches;
            _ = Ledgers.Any(ledger => ledger.TakeOver(finding, keys)) || watches.Any(watch => watch.TakeOver(finding));
        }
    }

    public static bool SameFrame(in Event a, in Event b) =>
        a.Time == b.Time && a.Unit == b.Unit && a.Seq == b.Seq && a.Ordinal == b.Ordinal;

    /// <summary>The readings are not all that was recorded, so the counters are not checked, and silence counts from the last.</summary>
    private void TakeUp(IEnumerable<UnitReadings> recorders)
    {
        var frames = recorders.SelectMany(readings => readings.ToEvents(_names))
            .GroupBy(reading => (reading.Time, reading.Unit, reading.Seq))
            .OrderBy(frame => frame.Key.Time).ThenBy(frame => _names[frame.Key.Unit], StringComparer.Ordinal).ToList();
        var lastOfEach = frames.GroupBy(frame => frame.Key.Unit, (_, own) => own.Last()).ToHashSet();
        foreach (var frame in frames)
        {
            var unit = _units[frame.Key.Unit];
            _circuit.AdvanceTo(frame.Key.Time);
            if (lastOfEach.Contains(frame)) unit.Silence?.Heard();
            unit.Heard(frame.First());
            foreach (var reading in frame) _map[reading.Unit, reading.Point]?.Report(reading);
            _circuit.CompleteStep();
        }
    }
}
