namespace Telemetry.Simulation.Timing;

/// <summary>True time in one territory, in milliseconds since the log opened. It jumps from each alarm to the next.</summary>
internal sealed class Clock(long start)
{
    // A ticket is the time due with a serial number in its low bits, so the queue never has a tie to break its own way.
    private const int SerialBits = 20;

    private readonly PriorityQueue<Alarm, long> _alarms = new();
    private long _serial;

    public long Now { get; private set; } = start;

    /// <summary>Rings every alarm due before <paramref name="end"/>.</summary>
    public void RunUntil(long end)
    {
        while (_alarms.TryPeek(out var alarm, out var ticket) && ticket >> SerialBits < end)
        {
            _alarms.Dequeue();
            Now = ticket >> SerialBits;
            alarm.Ring(ticket);
        }

        Now = end;
    }

    /// <summary>Starts a script: a story told step by step, which yields whenever time must pass.</summary>
    public void Play(IEnumerable<Wait> script) => new Player(this, script.GetEnumerator()).Resume();

    public long Enqueue(Alarm alarm, long delay)
    {
        var ticket = ((Now + delay) << SerialBits) | (_serial++ & ((1 << SerialBits) - 1));
        _alarms.Enqueue(alarm, ticket);
        return ticket;
    }

    private sealed class Player
    {
        private readonly Stack<IEnumerator<Wait>> _scripts = new();
        private readonly Alarm _alarm;
        private Wait _wait;

        public Player(Clock clock, IEnumerator<Wait> script)
        {
            _scripts.Push(script);
            _alarm = new Alarm(clock, Resume);
        }

        public void Resume()
        {
            var isOver = _wait.Condition is null || _wait.Condition();
            if (!isOver || TryTakeNextWait())
                _alarm.Set(_wait.Delay);
        }

        private bool TryTakeNextWait()
        {
            while (_scripts.TryPeek(out var script))
            {
                if (!script.MoveNext())
                {
                    _scripts.Pop();
                    continue;
                }

                _wait = script.Current;
                if (_wait.Script is null)
                    return true;
                _scripts.Push(_wait.Script.GetEnumerator());
            }

            return false;
        }
    }
}
