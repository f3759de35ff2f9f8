using System.Runtime.CompilerServices;
using Telemetry.Detection.State;

namespace Telemetry.Detection.Plants;

/// <summary>What is known of one recorder or locomotive: when it was last heard, and where its counter stands.</summary>
internal sealed class Unit(Recorder recorder)
{
    private (long From, long Until) _unknown = (Times.Never, Times.Never);
    private Event _last = new() { Time = Times.Never };
    private Event _lastCounted = new() { Seq = Event.NoSeq };

    public Recorder Recorder { get; } = recorder;

    public List<RecordedPoint> Points { get; } = [];

    public RecorderSilent? Silence { get; set; }

    public ClockStep Clock { get; } = new();

    public ref readonly Event Last => ref _last;

    public ref readonly Event LastCounted => ref _lastCounted;

    /// <summary>No gap or silence can reach back before this time.</summary>
    public long BeyondDoubtThrough => Math.Min(
        LastCounted.Seq == Event.NoSeq ? long.MaxValue : LastCounted.Time,
        Silence is null ? long.MaxValue : Last.Time);

    /// <summary>Runs the recorder's own rules on the first event of a frame.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Hear(Plant plant, in Event heard)
    {
        RecorderGap.Check(plant, this, heard);
        Silence?.Heard();
        Heard(heard);
    }

    public void Heard(in Event heard)
    {
        _last = heard;
        if (heard.Seq != Event.NoSeq) _lastCounted = heard;
    }

    public void Serialize(StateSerializer state) => Clock.Serialize(state.Field(ref _unknown).Event(ref _last).Event(ref _lastCounted));

    /// <summary>Makes its points unknown: each until it is reported again, or else until <see cref="RestorePoints"/>.</summary>
    public void DoubtPoints(bool untilReported)
    {
        foreach (var point in Points) point.Doubt(untilReported);
    }

    public void RestorePoints()
    {
        foreach (var point in Points) point.Restore();
    }

    public void Doubted(long from, long until) => _unknown = (from, until);

    /// <summary>For a finding that is decided late, after a gap under its proof has already come to light.</summary>
    public bool WasUnknownAt(long time) => time > _unknown.From && time < _unknown.Until;
}
