namespace Telemetry.Simulation.Timing;

/// <summary>A reusable one-shot timer. Setting it again, or cancelling it, voids the ticket that is still in the clock's queue.</summary>
internal sealed class Alarm(Clock clock, Action action)
{
    private const long NoTicket = long.MinValue;

    private long _ticket = NoTicket;

    public bool IsSet => _ticket != NoTicket;

    public void Set(long delay) => _ticket = clock.Enqueue(this, delay);

    public void Cancel() => _ticket = NoTicket;

    public void Ring(long ticket)
    {
        if (ticket != _ticket)
            return;
        _ticket = NoTicket;
        action();
    }
}
