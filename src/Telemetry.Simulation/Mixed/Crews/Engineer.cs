using Telemetry.Simulation.Mixed.Dispatching;
using Telemetry.Simulation.Mixed.Trackage;
using Telemetry.Simulation.Timing;
using Telemetry.Simulation.Wayside;

namespace Telemetry.Simulation.Mixed.Crews;

/// <summary>
/// Runs a train on signal indication. It moves in steps of steady speed, and a step ends early where its head or tail meets a joint.
/// Only at restricted speed does the engineer look out for other trains, so it is the signals that keep trains apart.
/// </summary>
internal sealed class Engineer(Movement train, Office office)
{
    private const long MediumSpeed = 13 * Meter;
    private const long RestrictedSpeed = 7 * Meter;
    private const long SwitchingSpeed = 3 * Meter;
    private const long WalkingSpeed = 2 * Meter;
    private const long ShortStep = 2 * Second;
    private const long LongStep = 10 * Second;
    private const long GapBehindTrain = 40 * Meter;

    private readonly Dice _dice = office.Line.Dice;
    private readonly long _gapAtSignal = office.Line.Dice.Between(15, 90) * Meter;
    private readonly long _patience = office.Line.Dice.Between(20 * Second, 5 * Minute);
    private long _limit = train.Makeup.TopSpeed;
    private bool _isRestricted;

    // What the last look ahead found: the speed that it allows, and the distances to the nearest stop and to any slowing.
    private long _allowed;
    private long _toStop;
    private long _toSlow;

    private long Now => office.Line.Clock.Now;

    /// <summary>Runs until something is true. It may still be moving then.</summary>
    public Wait RunUntil(Func<bool> isDone) => Wait.On(Run(isDone, stopAt: null));

    /// <summary>Runs on, and stops with its head at a place.</summary>
    public Wait RunTo(long place) => Wait.On(Run(() => train.Speed == 0 && train.DistanceTo(place) <= 0, place));

    /// <summary>Moves either way on hand signals, until the end that leads is at a place.</summary>
    public Wait Shove(Heading heading, long place) => Wait.On(Creep(heading, place));

    private IEnumerable<Wait> Creep(Heading heading, long place)
    {
        yield return _dice.Pause(10 * Second, 40 * Second);
        yield return Wait.On(train.Consist.Roll(heading, place, _dice.Around(SwitchingSpeed)));
        (_limit, _isRestricted) = (RestrictedSpeed, true);
    }

    private IEnumerable<Wait> Run(Func<bool> isDone, long? stopAt)
    {
        var stepTime = ShortStep;
        while (!isDone())
        {
            LookAhead(stopAt);
            var before = train.Speed;
            train.Speed = NextSpeed(Math.Min(stepTime, ShortStep));
            if (train.Speed == 0)
            {
                yield return Wait.On(Stand(isDone, stopAt));
                stepTime = ShortStep;
                continue;
            }

            var isCruising = train.Speed == before && _toSlow > train.Makeup.StoppingDistance(before) + (before * LongStep / Second);
            var distance = Math.Min(StartStep(), train.Speed * (isCruising ? LongStep : ShortStep) / Second);
            if (_toStop > 0)
                distance = Math.Min(distance, _toStop);
            stepTime = distance * Second / train.Speed;
            yield return Wait.For(stepTime);
            train.Consist.Move(train.Heading, distance);
        }
    }

    private long NextSpeed(long elapsed)
    {
        var (speed, makeup) = (train.Speed, train.Makeup);
        var fastest = speed + (makeup.Acceleration * elapsed / Second);
        var eased = speed - (makeup.Braking * elapsed / Second);
        var slowest = speed <= WalkingSpeed ? 0 : Math.Max(0, speed - (3 * makeup.Braking * elapsed / Second));
        var limit = Now < train.HeldUntil ? 0 : _limit;
        return Math.Clamp(Math.Min(_allowed, Math.Max(limit, eased)), slowest, fastest);
    }

    private IEnumerable<Wait> Stand(Func<bool> isDone, long? stopAt)
    {
        var since = Now;
        if (IntermediateAtStop() is not null && train.Obstruction() is not null)
            office.Count(Work.ClosingUp);

        while (!isDone())
        {
            LookAhead(stopAt);
            if (_allowed > 0 && Now >= train.HeldUntil)
            {
                yield return _dice.Pause(5 * Second, 25 * Second);
                yield break;
            }

            if (Now - since > _patience && !office.IsFaultUnderWay && IntermediateAtStop() is { } signal)
                train.WillPass = signal;
            yield return Wait.For(4 * Second);
        }
    }

    // An intermediate signal at stop may be passed at restricted speed, once the train has stopped at it.
    private Signal? IntermediateAtStop() =>
        train.NextSignal is ({ IsAutomatic: true } signal, var at) && Read(signal) == Aspect.Stop && train.DistanceTo(at) <= _gapAtSignal
            ? signal
            : null;

    private void LookAhead(long? stopAt)
    {
        (_allowed, _toStop, _toSlow) = (long.MaxValue, long.MaxValue, long.MaxValue);
        if (stopAt is { } place)
            SlowFor(0, train.DistanceTo(place));
        if (train.HeldAt is { } hold)
            SlowFor(0, train.DistanceTo(hold));
        if (_isRestricted || train.WillPass is not null || office.IsFaultUnderWay)
            LookOutForTrains();
        if (train.NextSignal is not var (signal, at))
            return;

        var aspect = Read(signal);
        if (aspect == Aspect.Stop && train.WillPass != signal)
            SlowFor(0, train.DistanceTo(at) - _gapAtSignal);
        else if (aspect <= Aspect.Restricting || Diverges(signal))
            SlowFor(LimitPast(signal, aspect), train.DistanceTo(at));
    }

    private void LookOutForTrains()
    {
        if (train.Obstruction() is not { } obstruction)
            return;
        SlowFor(0, train.DistanceTo(obstruction) - GapBehindTrain);

        // Having seen a train in its own block, the crew goes on looking out as far as the next signal.
        _isRestricted |= train.Consist.RailUnder(train.Heading).Consists.Count > 1;
    }

    private void SlowFor(long speed, long distance)
    {
        _allowed = Math.Min(_allowed, train.Makeup.SpeedToReach(speed, distance));
        _toSlow = Math.Min(_toSlow, distance);
        if (speed == 0)
            _toStop = Math.Min(_toStop, distance);
    }

    // A crew does not act on relays that show more than their circuit calls for, or on a signal that is cleared for someone else.
    private Aspect Read(Signal signal)
    {
        if (signal.IsDispatched && (signal.Route is not { } route || route != train.DueRoute))
            return Aspect.Stop;
        return signal.Shown < signal.Aspect ? signal.Shown : signal.Aspect;
    }

    private long LimitPast(Signal signal, Aspect aspect)
    {
        if (aspect <= Aspect.Restricting)
            return RestrictedSpeed;
        return aspect == Aspect.Approach || Diverges(signal) ? MediumSpeed : train.Makeup.TopSpeed;
    }

    private static bool Diverges(Signal signal) =>
        signal.Route is { } route && Array.Exists(route.Switches, setting => setting.Position == Position.Reverse);

    private long StartStep()
    {
        var rail = train.Consist.RailUnder(train.Heading);
        if (train.Head == rail.End(train.Heading) && rail.Signals[train.Heading] is { } signal)
            Pass(signal);
        return train.Consist.Start(train.Heading);
    }

    private void Pass(Signal signal)
    {
        var aspect = Read(signal);
        (_limit, _isRestricted) = (LimitPast(signal, aspect), aspect <= Aspect.Restricting);
        if (signal.IsDispatched)
            office.Sheet.ReportEntered(train);
        else if (aspect == Aspect.Stop)
            office.Count(Work.StopAndProceed);
        train.WillPass = null;
    }
}
