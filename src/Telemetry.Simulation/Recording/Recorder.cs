using System.Text;
using Telemetry.Simulation.Timing;

namespace Telemetry.Simulation.Recording;

/// <summary>A site's or locomotive's event recorder. What it sees within one millisecond is one frame, with one sequence number.</summary>
internal sealed class Recorder
{
    // The most that its clock is fast. Only differences between clocks matter, so none is slow.
    private const long MaxSkew = 500;

    private static readonly byte[] One = Spell("1");
    private static readonly byte[] Zero = Spell("0");

    private readonly Clock _clock;
    private readonly EventLog _log;
    private readonly long _skew;
    private readonly long _firstBeat;
    private readonly List<(Func<byte[]> Read, byte[] Label)> _points = [];
    private long _seq;
    private long _frameTime = -1;
    private bool _isOn;

    public Recorder(string unit, long heartbeatInterval, Clock clock, Dice dice, EventLog log, bool mayWrap = true)
    {
        Unit = unit;
        HeartbeatInterval = heartbeatInterval;
        SeqWraps = !mayWrap ? null : dice.Between(0, 2) switch { 0 => 256, 1 => 65_536, _ => null };
        _clock = clock;
        _log = log;
        _skew = dice.Between(0, MaxSkew);
        _firstBeat = dice.Between(Second, heartbeatInterval);
        _seq = dice.Between(0, (SeqWraps ?? 10_000) - 1);
    }

    public string Unit { get; }

    public long HeartbeatInterval { get; }

    public long? SeqWraps { get; }

    /// <summary>When a frame last got through.</summary>
    public long LastHeard { get; private set; }

    public bool IsLinkDown { get; private set; }

    public int FramesLost { get; private set; }

    /// <summary>Adds a relay, and gives what to call when it moves.</summary>
    public Action AddRelay(string name, Func<bool> isUp)
    {
        var label = Label(name);
        _points.Add((() => isUp() ? One : Zero, label));
        return () => Send(label, isUp() ? One : Zero);
    }

    /// <summary>Adds a point that is set directly, and gives the means to set it. One with no first value is never restated.</summary>
    public Action<string> AddChannel(string name, string? first)
    {
        var (label, text, value) = (Label(name), first, Spell(first ?? ""));
        if (first is not null)
            _points.Add((() => value, label));
        return next =>
        {
            if (next != text)
                Send(label, value = Spell(text = next));
        };
    }

    /// <summary>Switches on, reports every point, and then beats for ever.</summary>
    public IEnumerable<Wait> Run()
    {
        var heartbeat = Label("HEARTBEAT");
        _isOn = true;
        ReportAll();
        yield return Wait.For(_firstBeat);
        while (true)
        {
            Send(heartbeat, One);
            yield return Wait.For(HeartbeatInterval);
        }
    }

    public void LoseLink() => (IsLinkDown, FramesLost) = (true, 0);

    public void RegainLink()
    {
        IsLinkDown = false;
        ReportAll();
    }

    private static byte[] Spell(string value) => Encoding.UTF8.GetBytes($"{value},");

    private void ReportAll()
    {
        StartFrame();
        foreach (var (read, label) in _points)
            Send(label, read());
    }

    private void Send(byte[] label, byte[] value)
    {
        if (!_isOn)
            return;
        if (_clock.Now != _frameTime)
            StartFrame();
        if (IsLinkDown)
            return;
        LastHeard = _clock.Now;
        _log.Add(new RecordedEvent(_clock.Now + _skew, label, value, _seq));
    }

    private void StartFrame()
    {
        _frameTime = _clock.Now;
        _seq = _seq + 1 == SeqWraps ? 0 : _seq + 1;
        if (IsLinkDown)
            FramesLost++;
    }

    private byte[] Label(string point) => Encoding.UTF8.GetBytes($",{Unit},{point},");
}
