using Telemetry.Detection.History;
using Telemetry.Storage.Tables;
using Telemetry.Streaming.Changelogs;
using Telemetry.Streaming.Ownership;

namespace Telemetry.Tests;

public sealed class MovementChangelogTests
{
    private static readonly TrainMovement Entered = new(1, 2, 3, Entered: 100, Times.Never, 2, 3, 100, 0, 0);
    private static readonly TrainMovement Exited = Entered with { Exited = 200 };

    private readonly List<TrainMovement> _written = [];
    private readonly MovementLog _log = new(Times.Never);
    private readonly MovementChangelog _changelog;

    public MovementChangelogTests() =>
        _changelog = new(new OwnershipEpoch(new OwnershipClaim("t", 1, "", Times.Never)), row => _written.Add(row.Movement));

    [Fact]
    public void An_entry_and_exit_that_are_judged_together_are_one_row_and_judging_them_again_writes_nothing()
    {
        _log.Add(Entered, 100);
        _log.Add(Exited, 200);

        _changelog.Publish(_log, after: 0);
        _changelog.Publish(_log, after: 0);

        Assert.Equal([Exited], _written);
    }

    [Fact]
    public void What_is_taken_back_returns_to_its_earlier_state_or_is_withdrawn()
    {
        _log.Add(Entered, 100);
        _log.Add(Exited, 200);
        _changelog.Publish(_log, after: 0);

        foreach (var time in new[] { 150, 50 })
        {
            _log.TakeBackAfter(time);
            _changelog.Publish(_log, time);
        }

        Assert.Equal([Exited, Entered, Entered with { Withdrawn = true }], _written);
        Assert.Null(_changelog.StaleAfter);
    }

    [Fact]
    public void A_stored_exit_that_is_taken_back_calls_for_a_rebuild_if_its_entry_is_forgotten()
    {
        _changelog.Recall([new Judged<TrainMovement>(Exited, 200)], settledThrough: Times.Never);
        _changelog.Publish(new MovementLog(completeAfter: 150), after: 150);
        Assert.Equal(99, _changelog.StaleAfter);
        Assert.Empty(_written);

        _log.Add(Entered, 100);
        _changelog.Publish(_log, after: 300);

        Assert.Equal([Entered], _written);
        Assert.Null(_changelog.StaleAfter);
    }

    [Fact]
    public void One_that_began_in_settled_history_is_left_alone()
    {
        _changelog.Recall([new Judged<TrainMovement>(Exited, 200)], settledThrough: 150);

        _changelog.Publish(new MovementLog(completeAfter: 150), after: 150);

        Assert.Null(_changelog.StaleAfter);
        Assert.Empty(_written);
    }
}
