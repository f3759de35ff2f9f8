using Telemetry.Detection.Logic;
using Telemetry.Detection.Plants;
using Telemetry.Detection.State;

namespace Telemetry.Detection.Rules.Common;

/// <summary>Something happens that calls for an answer, and for longer than a time there is known to be none.</summary>
internal abstract class Unanswered(Plant plant, Fact unanswered, long time) : Watch(plant)
{
    private readonly List<long> _calls = new(4);

    public override void Update()
    {
        if (!unanswered.IsTrue)
        {
            _calls.Clear();
            CancelAlarm();
        }
        else if (IsCalled() && (_calls.Count == 0 || _calls[^1] != Now))
        {
            _calls.Add(Now);
            if (!AlarmIsSet) WakeAfter(Now + time);
        }
    }

    protected override void SerializeOwn(StateSerializer state) => state.List(_calls);

    protected sealed override void OnAlarm()
    {
        if (IsStillCalled(_calls[0])) Overdue(_calls[0]);
        _calls.RemoveAt(0);
        if (_calls.Count > 0) WakeAfter(_calls[0] + time);
    }

    /// <summary>Call this last in the constructor.</summary>
    protected void ListenForCalls(Fact call) => Listen(call, unanswered);

    /// <summary>Whether this step calls for an answer.</summary>
    protected abstract bool IsCalled();

    /// <summary>Whether a call still needs its answer, now that its time is up.</summary>
    protected virtual bool IsStillCalled(long calledAt) => true;

    protected abstract void Overdue(long calledAt);
}
