using Telemetry.Detection.Plants;
using Telemetry.Detection.State;

namespace Telemetry.Detection.Rules.RouteRelease;

/// <summary>A switch was released: its lock picked up, or it was thrown with no unlocking to account for it.</summary>
/// <param name="At">For a throw, when the points left their position.</param>
internal readonly record struct Release(long At, bool Thrown);

/// <summary>
/// Judges each release of a switch by how things stood at that moment. A throw is known only seconds after it began, so
/// things are observed whenever the points move, in case.
/// </summary>
internal abstract class ReleaseWatch<TSeen>(Plant plant, Switch points) : Watch(plant) where TSeen : unmanaged
{
    private TSeen _whenMoved;

    protected Switch Switch { get; } = points;

    protected SwitchMachine Machine { get; } = plant.Machine(points);

    protected TSeen WhenMoved => _whenMoved;

    public override void Update()
    {
        if (Machine.Moved.JustChanged) _whenMoved = Observe();
        if (Machine.ReleasedByThrow.JustChanged) Judge(new Release(Machine.MovedAt, Thrown: true), _whenMoved);
        if (Machine.Unlocked.Rose) Judge(new Release(Now, Thrown: false), Observe());
    }

    protected sealed override void SerializeOwn(StateSerializer state) => state.Field(ref _whenMoved);

    protected void ListenForReleases()
    {
        Listen(Machine.Moved, Machine.ReleasedByThrow);
        ListenForRise(Machine.Unlocked);
    }

    /// <summary>Points that move during work with their lock seen to be shut have been cranked by the maintainer.</summary>
    protected bool IsHandWork(Release release) => release.Thrown && Switch.Unlocked is not null && Plant.Work.Covers(Switch, release.At);

    protected abstract TSeen Observe();

    protected abstract void Judge(Release release, in TSeen seen);
}
