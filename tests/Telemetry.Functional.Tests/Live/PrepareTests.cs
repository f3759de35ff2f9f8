using Telemetry.Formats.Timestamps;
using Telemetry.Simulation.Options;
using Telemetry.Storage;
using Telemetry.Storage.Connections;
using Telemetry.Storage.Live;
using Telemetry.Streaming.Live.Judging;

namespace Telemetry.Tests;

public sealed class PrepareTests : LiveTest
{
    private readonly ClickHouseProcess _server;
    private readonly string _store;
    private readonly Simulated _railway;
    private readonly string _territories;

    public PrepareTests()
    {
        _server = Shared.ClickHouse;
        _store = NewDatabase();
        (_railway, _territories) = Simulate(new SimulationOptions { Territories = 2, Faults = 69, Duration = TimeSpan.FromDays(2) });
    }

    [Fact]
    public void A_changed_territory_is_prepared_beside_the_running_service_and_then_needs_none_of_its_older_events()
    {
        var (earlier, later) = (_railway.Lines[..30_000], _railway.Lines[30_000..]);
        var service = Start(_territories, _store).Ready();
        service.Accept(earlier);
        var changed = "timing: {lateness: 1s}\n" + File.ReadAllText(Path.Join(_territories, "line-1.yaml"));
        Scratch.Write("next/line-1.yaml", changed);
        File.Copy(Path.Join(_territories, "line-2.yaml"), Scratch["next/line-2.yaml"]);

        var said = Sigtel.Run("prepare", "--territory", Scratch["next"], "--store", _store).Expect(0).Errors;

        Assert.Contains("1 territory prepared, 1 unchanged.", said, StringComparison.Ordinal);
        service.Accept(later[..1000]);
        AssertConverges(service, [.. earlier, .. later[..1000]], _territories);
        Assert.Equal(0, service.Stop());

        // No territory can load if it reads this, as the value is too long.
        var database = new Uri(_store).AbsolutePath[1..];
        _server.Run(
            "INSERT INTO event_log (time, unit, point, value, seq, territory, stored_at) "
            + "SELECT min(time), 'L1-W1', 'TRIPWIRE', repeat('x', 300), -1, 'line-1', min(stored_at) FROM event_log",
            database);
        service = Start(Scratch["next"], _store).Ready();
        service.Accept(later);
        AssertConverges(service, _railway.Lines, Scratch["next"]);
    }

    [Fact]
    public async Task An_event_stored_while_it_reads_outdates_what_it_stores()
    {
        var (cancel, territory) = (CancellationToken.None, _railway.Railroad.Territories[0]);
        Sigtel.Run("analyze", Scratch.Write("a.csv", _railway.Csv), "--territory", _territories, "--store", _store).Expect(0);
        using var store = await Store.OpenAsync(new StoreAddress(_store), create: false, _ => { }, cancel);
        var late = TimeParser.ParseUtc(_railway.Lines[25_000][..24])!.Value;
        var clock = new Waiting(() => _server.Run(
            $"INSERT INTO event_log (time, unit, point, value, seq, territory) VALUES ({late}, 'L1-W1', 'X', '1', -1, 'line-1')",
            new Uri(_store).AbsolutePath[1..]));

        await new Preparation(store, _railway.Railroad, clock).RunAsync(_ => { }, cancel);

        var usable = await new StoredEvents(store, new NameTable(), _railway.Railroad, territory)
            .SnapshotAsync(OwnershipEpoch.FingerprintOf(territory), MaintenanceSchedule.None, Now, cancel);
        Assert.InRange(usable!.Time, late - (12 * Times.Hour), late - 1);
    }
}
