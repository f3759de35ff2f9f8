using System.Buffers;
using System.IO.Compression;
using Telemetry.Detection.Findings;
using Telemetry.Detection.Logic;
using Telemetry.Detection.Ordering;
using Telemetry.Detection.Plants;
using Telemetry.Detection.Rules;
using Telemetry.Detection.State;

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
    public IEnumerable<Finding> Unsettled => _plant.Ledger.Findings.Concat(_fleet.Findings);

    /// <summary>
    /// The territory's planned maintenance, in the order of its starts. It is no part of a snapshot. Judging up to a time depends only
    /// on the starts and ends that have come by then.
    /// </summary>
    public IReadOnlyList<MaintenanceWindow> Maintenance
    {
        get => _plant.Work.Windows;
        set => _plant.Work.Windows = value;
    }

    public bool HasHeard(Recorder recorder) => _plant.Units[recorder.Unit].Last.Time != Times.Never;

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
        _plant.Ledger.Finish();
        _fleet.Finish();
    }

    public static bool SameFrame(in Event a, in Event b) =>
        a.Time == b.Time && a.Unit == b.Unit && a.Seq == b.Seq && a.Ordinal == b.Ordinal;
}
