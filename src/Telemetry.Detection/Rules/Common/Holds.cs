using Telemetry.Detection.Findings;
using Telemetry.Detection.Logic;
using Telemetry.Detection.Plants;
using Telemetry.Detection.State;

namespace Telemetry.Detection.Rules.Common;

/// <summary>A condition that stays true for longer than a tolerance. The finding starts when it began and ends when it ends.</summary>
internal sealed class Holds : Watch
{
    private readonly Fact _condition;
    private readonly long _tolerance;
    private readonly Func<long>? _more;
    private readonly Func<long, Claim> _describe;
    private long _start;
    private long _allowed;
    private FindingHandle _finding;

    private Holds(Plant plant, Fact condition, long tolerance, Func<long, Claim> describe, Func<long>? more) : base(plant)
    {
        (_condition, _tolerance, _describe, _more) = (condition, tolerance, describe, more);
        Listen(condition);
    }

    /// <param name="describe">Given the start, and called while the condition is true.</param>
    /// <param name="more">Asked as the condition begins, for any time to allow on top of the tolerance.</param>
    public static Holds LongerThan(long tolerance, Plant plant, Fact condition, Func<long, Claim> describe, Func<long>? more = null) =>
        new(plant, condition, tolerance, describe, more);

    public override void Update()
    {
        if (_condition.IsTrue)
        {
            Begin();
            return;
        }

        CancelAlarm();
        Plant.Ledger.End(ref _finding, _condition.Since);
    }

    /// <summary>For a condition that began in this step in a way that no lag can explain.</summary>
    public void RaiseAtOnce()
    {
        if (!AlarmIsSet) return;
        CancelAlarm();
        _finding = Raise(_describe(_start) with { Timed = true });
    }

    /// <summary>The condition may still be true on another recorder's word, and is then timed afresh.</summary>
    public override void Withdrawn(FindingHandle finding)
    {
        if (finding != _finding) return;
        _finding = default;
        if (_condition.IsTrue) Begin();
    }

    /// <summary>The last readings may show only the end of a condition that has held for long, too little to raise it again.</summary>
    public override bool TakeOver(Finding open)
    {
        if (!AlarmIsSet) return false;
        var claim = _describe(_start);
        if (new FindingKey(claim.Rule.Name, claim.Site, claim.Subject, open.Start) != open.Key) return false;
        CancelAlarm();
        _finding = Plant.Ledger.Reopen(open, this, timed: true, [.. claim.Grounds.Keys]);
        return true;
    }

    protected override void SerializeOwn(StateSerializer state) => state.Field(ref _start).Field(ref _allowed).Field(ref _finding);

    protected override void OnAlarm() => _finding = Raise(_describe(_start) with { Timed = true, Limit = _allowed });

    private void Begin()
    {
        (_start, _allowed) = (Now, _tolerance + (_more?.Invoke() ?? 0));
        WakeAfter(Now + _allowed);
    }
}
