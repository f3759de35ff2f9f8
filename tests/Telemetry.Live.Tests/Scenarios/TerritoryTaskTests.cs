using Microsoft.Extensions.Logging.Abstractions;
using Telemetry.Detection.History;
using Telemetry.Storage.Tables;
using Telemetry.Streaming.Ownership;
using Telemetry.Streaming.Recovery;
using Telemetry.Streaming.Runtime;
using Telemetry.Streaming.Tasks;
using Telemetry.Streaming.Writing;

namespace Telemetry.Live.Tests;

/// <summary>Each line of a table is an input, and then the state and the effects that it must leave.</summary>
public sealed class TerritoryTaskTests : IDisposable
{
    private const long Floor = 1_772_409_600_000;

    private readonly Instruments _instruments = new();
    private readonly Territory _territory = Junction.RailroadOf(Junction.TerritoryOf("east", new Junction("A"))).Territories[0];
    private readonly LiveContext _context;
    private long _now = Floor + Times.Day;

    public TerritoryTaskTests() =>
        _context = new LiveContext(new NameTable(), new FakeClock(() => _now), NullLogger.Instance, _instruments);

    [Theory]
    [InlineData("""
        event     Created
        tick      Restoring   Restore
        event     Restoring
        restored  Running     Resume StoreEvents Ack StoreEvents Ack
        event     Running     StoreEvents Ack
        stop      Closed      Release
        """)]
    [InlineData("""
        tick      Restoring   Restore
        restored  Running     Resume
        tick      Running     StoreHead
        late      Stale       StoreEvents Ack
        tick      Stale
        pause     Rebuilding  Rebuild
        event     Rebuilding  StoreEvents Ack
        late      Rebuilding  StoreEvents Ack
        rebuilt   Stale
        pause     Rebuilding  Rebuild
        rebuilt   Running
        tick      Running
        minute    Running     StoreHead
        """)]
    [InlineData("""
        tick      Restoring   Restore
        restored  Running     Resume
        late      Stale       StoreEvents Ack
        minute    Rebuilding  Rebuild
        minute    Rebuilding
        fenced    Restoring   Release Restore
        event     Restoring
        changed   Restoring   GiveBack Release Restore
        event     Restoring
        stop      Closed      Release GiveBack
        """)]
    public void It_goes_through_its_states(string table)
    {
        List<TaskEffect> effects = [];
        var task = new TerritoryTask(_context, _territory, effects);
        foreach (var words in table.Split('\n').Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries)))
        {
            task.Handle(Input(words[0]), _context.WallNow);

            string[] seen = [words[0], $"{task.State}", .. effects.Select(effect => effect.GetType().Name)];
            Assert.Equal(words, seen);
            effects.Clear();
        }
    }

    [Theory]
    [InlineData("restored")]
    [InlineData("tick rebuilt")]
    [InlineData("tick restored rebuilt")]
    [InlineData("tick restored restored")]
    [InlineData("stop tick")]
    public void An_input_that_its_state_does_not_expect_is_a_fault(string inputs)
    {
        var (task, words) = (new TerritoryTask(_context, _territory, []), inputs.Split(' '));
        foreach (var word in words[..^1]) task.Handle(Input(word), _context.WallNow);

        Assert.Throws<InvalidOperationException>(() => task.Handle(Input(words[^1]), _context.WallNow));
    }

    public void Dispose() => _instruments.Dispose();

    private TaskInput Input(string word)
    {
        _now += word switch { "pause" => Times.Second, "minute" => Times.Minute, _ => 1 };
        var time = word == "late" ? Floor : Floor + (_now % Times.Hour);
        var heard = new Event { Time = time, Unit = _context.Names.Intern("A"), Seq = Event.NoSeq };
        return word switch
        {
            "event" or "late" => new TaskInput.Events([heard], new BatchAck(null!, hurry: false)),
            "restored" => Restored(),
            "rebuilt" => new TaskInput.Rebuilt(new Restoration([], Present: null)),
            "changed" => new TaskInput.TerritoryChanged(_territory),
            "fenced" => new TaskInput.Fenced(),
            "stop" => new TaskInput.Stop(StopReason.HandedOver),
            _ => new TaskInput.Tick(_context.WallNow, new MaintenanceCalendar([])),
        };
    }

    private TaskInput.Restored Restored()
    {
        var timeline = new Timeline(_territory, _context.Names, new Snapshot(Floor, []) { Checkpoint = new Checkpoint(Floor, []) });
        var epoch = new OwnershipEpoch(new OwnershipClaim("east", Revision: 1, "", Times.Never));
        var present = new RestoredTimeline(timeline, new Rejudgment(Floor, timeline.Verdicts, []), _context.WallNow, [], NextHeld: null);
        var claimed = new ClaimedTerritory(epoch, new TerritoryVersions("east", []), Head: null, HasNewUnits: false);
        return new(claimed, new Restoration([], present));
    }
}
