namespace Telemetry.Detection;

/// <summary>What is known of one recorder or locomotive: when it was last heard, and where its counter stands.</summary>
internal sealed class Unit(Recorder recorder)
{
    private (long From, long Until) _unknown = (Times.Never, Times.Never);

    public Recorder Recorder { get; } = recorder;

    public List<int> Points { get; } = [];

    public RecorderSilent? Silence { get; set; }

    public Event Last { get; private set; } = new() { Time = Times.Never };

    public Event LastCounted { get; private set; } = new() { Seq = Event.NoSeq };

    /// <summary>No gap or silence can reach back before this time.</summary>
    public long BeyondDoubtThrough => Math.Min(
        LastCounted.Seq == Event.NoSeq ? long.MaxValue : LastCounted.Time,
        Silence is null ? long.MaxValue : Last.Time);

    public void Heard(in Event heard)
    {
        Last = heard;
        if (heard.Seq != Event.NoSeq) LastCounted = heard;
    }

    public void Doubted(long from, long until) => _unknown = (from, until);

    /// <summary>For a finding that is decided late, after a gap under its proof has already come to light.</summary>
    public bool WasUnknownAt(long time) => time > _unknown.From && time < _unknown.Until;
}
