using Telemetry.Storage.Connections;
using Telemetry.Storage.Live;
using Telemetry.Storage.Tables;
using Telemetry.Streaming.Ownership;
using Telemetry.Streaming.Runtime;
using Telemetry.Streaming.Writing;

namespace Telemetry.Tests;

public sealed class ServerStoreTests : StoreTests
{
    private readonly ClickHouseProcess _server = Shared.ClickHouse;

    public ServerStoreTests() => Store = UnmadeDatabase();

    protected override string Store { get; }

    private string Database => new Uri(Store).AbsolutePath[1..];

    [Fact]
    public void A_store_from_a_newer_release_is_refused_untouched()
    {
        Analyze(Repo.Log("healthy-train"), Repo.Territories);
        _server.Run($"INSERT INTO {Database}.schema_migrations (version, name) VALUES ({Migrations.Latest + 1}, 'later')");

        Assert.Contains(
            "newer release", Sigtel.Run("analyze", Repo.Log("train-lost"), "--store", Store).Expect(2).Errors, StringComparison.Ordinal);
        Assert.Equal($"{Lines("healthy-train").Length}", _server.Run($"SELECT count() FROM {Database}.event_log"));
    }

    [Fact]
    public void Migrations_that_were_cut_short_run_again_and_lose_nothing()
    {
        Analyze(Repo.Log("train-lost"), Repo.Territories);
        _server.Run($"TRUNCATE TABLE {Database}.schema_migrations");

        Assert.Equal(
            [$"1,{Migrations.Latest}"], Sigtel.Query(Store, "SELECT (SELECT count() FROM findings), max(version) FROM schema_migrations"));
    }

    [Fact]
    public async Task An_event_that_is_twice_in_one_write_is_shown_once()
    {
        var read = Heard.Read(File.ReadAllText(Repo.Log("train-lost")));
        using var store = await Storage.Store.OpenAsync(new StoreAddress(Store), create: true, _ => { }, CancellationToken.None);
        var rows = new EventRows(read.Names);
        rows.Accept([.. read.Events, .. read.Events]);

        await store.WriteAsync(rows, CancellationToken.None);

        Assert.Equal([$"{read.Events.Count}"], Sigtel.Query(Store, "SELECT count() FROM events"));
    }

    [Fact]
    public async Task A_repeated_event_is_told_from_a_new_one_by_its_earlier_copy()
    {
        Analyze(Repo.Log("train-lost"), Repo.Territories);
        _server.Run("SYSTEM STOP MERGES event_log", Database);
        var storedBy = long.Parse(_server.Run("SELECT toUnixTimestamp64Micro(max(stored_at)) FROM event_log", Database), null);
        using var store = await Storage.Store.OpenAsync(new StoreAddress(Store), create: false, _ => { }, CancellationToken.None);
        var unit = Lines("train-lost")[0].Split(',')[1];
        Task<bool> HadAllAsync(string territory) => new EventReader(store, new NameTable())
            .HadAllAsync(new EventRange([unit], Times.Never, Times.End), territory, storedBy, CancellationToken.None);

        Analyze(Repo.Log("train-lost"), Repo.Territories);
        Assert.Equal((true, false), (await HadAllAsync("prairie"), await HadAllAsync("harbor")));
        Analyze(Scratch.Write("more.csv", Simulated.File([$"1772452860000,{unit},DOOR,1,"])), Repo.Territories);
        Assert.False(await HadAllAsync("prairie"));
    }

    [Fact]
    public void A_server_that_is_away_or_has_no_store_is_named()
    {
        Assert.Contains("There is no store", Sigtel.Run("query", "SELECT 1", "--store", Store).Expect(2).Errors, StringComparison.Ordinal);
        var nobody = $"http://127.0.0.1:{Ports.Free()}/sigtel";
        Assert.Contains(
            "no answer from 127.0.0.1", Sigtel.Run("query", "SELECT 1", "--store", nobody).Expect(2).Errors, StringComparison.Ordinal);
    }

    /// <summary>Running these needs ClickHouse Keeper, which the tests do not have.</summary>
    [Fact]
    public void For_a_cluster_every_table_is_replicated_in_statements_that_clickhouse_parses()
    {
        var statements = Migrations.Statements(replicated: true).Prepend(ClickHouseServer.CreateDatabase("sigtel", "main"));

        var trees = statements.Select(statement => _server.Run($"EXPLAIN AST {statement}")).ToList();

        Assert.Contains("Function Replicated ", trees[0], StringComparison.Ordinal);
        var engines = trees.SelectMany(tree => tree.Split(' ', '\n')).Where(word => word.EndsWith("MergeTree", StringComparison.Ordinal))
            .ToList();
        Assert.Equal(statements.Count(statement => statement.Contains("CREATE TABLE", StringComparison.Ordinal)), engines.Count);
        Assert.All(engines, engine => Assert.StartsWith("Replicated", engine, StringComparison.Ordinal));
    }

    [Fact]
    public async Task An_instance_that_has_been_outranked_writes_nothing_over_its_successor()
    {
        using var stop = new CancellationTokenSource();
        using var store = await Storage.Store.OpenAsync(new StoreAddress(Store), create: true, _ => { }, stop.Token);
        var context = new LiveContext(
            new NameTable(), TimeProvider.System, Microsoft.Extensions.Logging.Abstractions.NullLogger.Instance, Own(new Instruments()));
        var (writer, territory) = (new StoreWriter(context, LiveStore.Over(store, context.Names)), Scenario.Territories().Territories[0]);
        OwnershipEpoch Claim(OwnershipEpoch? earlier, long at) =>
            new(new OwnershipClaim(territory.Name, OwnershipEpoch.RevisionAbove(earlier?.Claim, new WallTime(at)), "", Times.Never));
        var old = Claim(null, Now);
        // The successor's clock is an hour slow.
        var successor = Claim(old, Now - Times.Hour);
        await store.WriteAsync(new ClaimRows().With([successor.Claim]), stop.Token);
        StoredFinding Row(OwnershipEpoch by, string subject, string summary) => new(
            new Finding
            {
                Rule = Rule.TrainLost,
                Territory = territory.Name,
                Site = "s",
                Subject = subject,
                Start = 0,
                Citation = new(null),
                Summary = summary
            },
            by.NextRevision(),
            0);

        var running = writer.RunAsync(stop.Token);
        writer.Add(successor, Row(successor, "A", "new"));
        writer.Add(old, Row(old, "B", "stray"));
        await writer.DurableAsync(hurry: true);
        // As if this insert had been on its way already.
        await store.WriteAsync(new FindingRows().With([Row(old, "A", "old")]), stop.Token);

        Assert.Equal(["\"A\",\"new\""], Sigtel.Query(Store, "SELECT subject, summary FROM findings"));
        Assert.Equal((false, true), (old.MayWrite, successor.MayWrite));
        await stop.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => running);
    }
}
