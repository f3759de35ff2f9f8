namespace Telemetry.Live.Tests;

/// <summary>
/// An instance's connection to something outside it. A call may take a few steps. While the other end is down it fails, perhaps after
/// it has had its effect.
/// </summary>
internal sealed class Link(Random dice, Func<bool> isUp, Func<SigtelException> failure)
{
    private readonly int _thread = Environment.CurrentManagedThreadId;
    private readonly List<(Action Attempt, Action Effect)> _inFlight = [];
    private int _callsThisStep;

    /// <summary>The chance that a call is answered in the step in which it is made.</summary>
    public double Promptness { get; init; } = 1;

    public Task<T> CallAsync<T>(Func<T> call)
    {
        Assert.True(Environment.CurrentManagedThreadId == _thread, "The live core left the simulation's thread.");
        Assert.True(++_callsThisStep < 100_000, "The live core is calling in an endless loop.");
        if (isUp() && dice.NextDouble() < Promptness) return Task.FromResult(call());

        // With no option set, whoever awaits this goes on at once, on this thread.
        var answer = new TaskCompletionSource<T>();
        var wasSent = isUp();
        _inFlight.Add((Attempt, Effect));
        return answer.Task;

        void Attempt()
        {
            if (isUp())
            {
                answer.SetResult(call());
                return;
            }

            Effect();
            answer.SetException(failure());
        }

        void Effect()
        {
            if (wasSent && dice.Next(2) == 0) call();
        }
    }

    public Task CallAsync(Action call) => CallAsync(() =>
    {
        call();
        return true;
    });

    public void Step()
    {
        _callsThisStep = 0;
        foreach (var call in _inFlight.ToList())
        {
            if (dice.Next(4) == 0) continue;
            _inFlight.Remove(call);
            call.Attempt();
        }
    }

    /// <summary>The instance is gone. What it had sent may still arrive.</summary>
    public void Cut()
    {
        _inFlight.ForEach(call => call.Effect());
        _inFlight.Clear();
    }
}
