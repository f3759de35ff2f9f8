using Telemetry.Storage.Tables;
using Telemetry.Streaming.Live.Judging;

namespace Telemetry.Tests;

public sealed class CheckpointTests
{
    private readonly OwnershipEpoch _epoch = new(new OwnershipClaim("prairie", Revision: 1, "", Times.Never));
    private readonly List<long> _stored = [];
    private readonly Checkpoints _checkpoints;

    public CheckpointTests() => _checkpoints = new Checkpoints(_epoch, snapshot => _stored.Add(snapshot.Time));

    [Fact]
    public void The_first_is_stored_at_once_then_the_newest_of_each_minute_and_the_last_on_finishing()
    {
        for (var seconds = 0; seconds <= 150; seconds += 10)
        {
            _checkpoints.Offer(new Snapshot(seconds, []));
            _checkpoints.StoreIfDue(seconds * Times.Second);
        }

        _checkpoints.Store();
        _checkpoints.Store();

        Assert.Equal([0, 60, 120, 150], _stored);
    }

    [Fact]
    public void One_that_a_late_event_outdates_while_it_waits_is_never_stored()
    {
        _checkpoints.Offer(new Snapshot(1, []));
        _epoch.Outdate();
        _checkpoints.Store();
        _checkpoints.Offer(new Snapshot(2, []));
        _checkpoints.Store();

        Assert.Equal([2], _stored);
    }
}
