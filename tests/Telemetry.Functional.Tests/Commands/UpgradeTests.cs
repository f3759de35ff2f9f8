using Telemetry.Formats.Timestamps;
using Telemetry.Storage.Connections;

namespace Telemetry.Tests;

/// <summary>What an earlier release stored opens whole. Released migrations never change, so they make its store.</summary>
public sealed class UpgradeTests : LiveTest
{
    /// <summary>As the first release gave it.</summary>
    private const string IdOfTheFinding = "c0e8b4aac7928685658b03b9647f4157";

    [Fact]
    public void A_store_of_schema_4_keeps_its_rows_and_gains_history_recorder_health_and_reports()
    {
        string[] rows =
        [
            """
            INSERT INTO event_log (time, unit, point, value, seq, territory)
            VALUES (1772452880.000, 'W1', '1TR', '1', 23, 'prairie'), (1772452881.000, 'W1', '1LR', '1', 24, 'prairie')
            """,
            """
            INSERT INTO measurement_log (time, territory, site, switch, kind, measured_ms)
            VALUES (1772452000.000, 'prairie', 'W1', '1', 'throw-to-normal', 4200)
            """,
            $$"""
            INSERT INTO finding_log (id, rule, severity, territory, site, subject, start, end, section,
                reportable, summary, evidence, revision)
            VALUES ('{{IdOfTheFinding}}', 'route-release.early', 'critical', 'prairie', 'W1', '1', 1772452881.000, 1772452881.000,
                '236.309', true,
                'Switch 1 was unlocked.', '[{"time":"2026-03-02T12:01:21.000Z","unit":"W1","point":"1LR","value":"1","seq":24}]', 1)
            """,
        ];
        var store = StoreOfSchema(4, rows);

        var service = Start(Repo.Territories, store).Ready();

        Assert.Equal("Switch 1 was unlocked. 1LR", service.Json($"/api/v1/findings/{IdOfTheFinding}").Say("summary", "evidence.0.point"));
        Assert.Equal(["2"], Sigtel.Query(store, "SELECT count() FROM events"));
        Assert.Equal("1 4.2", service.Json("/api/v1/history/throws").Say("items.0.count", "items.0.longest_s"));
        Assert.Equal("2026-03-02T12:01:21.000Z", service.Json("/api/v1/recorders?territory=prairie&site=W1").Say("items.0.last_event"));
        Eventually(() => Assert.Equal(["2026-03-17"], service.Json("/api/v1/reports").Items().Select(report => report.Say("due"))));
    }

    [Fact]
    public void A_store_of_schema_7_keeps_its_rows_and_gains_trains_when_it_is_reprocessed()
    {
        var (territory, lines) = (Scenes.Territory("fort-totten-collision"), Scenes.Lines("fort-totten-collision"));
        var events = lines.Select(line => line.Split(','))
            .Select(cells => $"({TimeParser.ParseUtc(cells[0])}, '{cells[1]}', '{cells[2]}', '{cells[3]}', {cells[4]}, 'metro')");
        var store = StoreOfSchema(
            7,
            $"INSERT INTO event_log (time, unit, point, value, seq, territory) VALUES {string.Join(", ", events)}",
            "INSERT INTO claims VALUES ('metro', 1, 'an earlier build', -1)",
            "INSERT INTO snapshots (territory, fingerprint, through, state) VALUES ('metro', 'an earlier build', 1772452900000, 'junk')",
            """
            INSERT INTO action_log (time, id, action, territory, site, starts, ends)
            VALUES (1772452800000, 'w', 'plan-maintenance', 'prairie', 'W1', 1772452800000, 1772456400000)
            """,
            $$"""
            INSERT INTO finding_log (id, rule, severity, territory, site, subject, start, end, summary, evidence, announced, announced_at)
            VALUES ('{{IdOfTheFinding}}', 'route-release.early', 'critical', 'prairie', 'W1', '1', 1772452881000, 1772452881000,
                'Switch 1 was unlocked.', '[]', 1, 1772452883000000)
            """);

        var service = Start(territory, store).Ready();

        Assert.Equal("Switch 1 was unlocked.", service.Json($"/api/v1/findings/{IdOfTheFinding}").Say("summary"));
        Assert.DoesNotContain(IdOfTheFinding, service.Get("/api/v1/alerts").Body);
        Assert.Equal(0, service.Stop());
        Assert.Equal(
            ["\"evidence\"", "\"train\"", "\"direction\"", "\"locomotive\"", "\"train_behind\""],
            Sigtel.Query(store, "SELECT name FROM system.columns WHERE database = currentDatabase() AND table = 'findings'")[16..]);

        Sigtel.Run("reprocess", "--territory", territory, "--store", store).Expect(0);
        AssertStoreAgrees(store, lines, territory);
    }

    [Fact]
    public void A_finding_that_is_open_in_a_store_of_schema_8_keeps_its_id_and_ends_when_its_fault_does()
    {
        var lines = Lines("bridge-unlocked");
        var found = RunAnalyze(lines, Repo.Territories, maintenance: null, "--format", "jsonl").Rows.Single();
        var events = lines.Select(line => line.Split(','))
            .Select(cells => $"({TimeParser.ParseUtc(cells[0])}, '{cells[1]}', '{cells[2]}', '{cells[3]}', {cells[4]}, 'harbor')");
        var store = StoreOfSchema(
            8,
            $"INSERT INTO event_log (time, unit, point, value, seq, territory) VALUES {string.Join(", ", events)}",
            "INSERT INTO claims VALUES ('harbor', 1, 'an earlier build', -1)",
            $$"""
            INSERT INTO finding_log (id, rule, severity, territory, site, subject, start, summary, evidence, revision, judged_at)
            VALUES ('{{found.Say("id")}}', 'false-proceed.bridge', 'critical', 'harbor', 'DRAW', '4E', 1772452830000,
                'As the earlier release put it.', '[]', 2, 1772452832001)
            """);

        var service = Start(Repo.Territories, store).Ready();
        service.Accept(["2026-03-02T12:03:00.000Z,DRAW,4EBR,0,16"]);

        Eventually(() => Assert.Equal(
            $"{found.Say("id")} 2026-03-02T12:03:00.000Z", Assert.Single(service.Findings("withdrawn=true")).Say("id", "end")));
    }

    [Fact]
    public void Every_migration_can_run_twice()
    {
        var server = Shared.ClickHouse;
        var store = NewDatabase();
        Sigtel.Run("analyze", "samples/events.csv", "--territory", "samples/territory.yaml", "--store", store).Expect(0);
        const string Sql = "SELECT (SELECT count() FROM events), (SELECT (count(), count(train)) FROM findings), "
            + "(SELECT count() FROM train_movements), (SELECT groupArraySorted(9)(last_event) FROM units)";
        var before = Sigtel.Query(store, Sql);

        server.Run("TRUNCATE TABLE schema_migrations", new Uri(store).Segments[^1]);

        Assert.Equal(before, Sigtel.Query(store, Sql));
        Assert.Equal([$"{Migrations.Latest}"], Sigtel.Query(store, "SELECT count() FROM schema_migrations"));
    }

    private string StoreOfSchema(int version, params string[] rows)
    {
        var server = Shared.ClickHouse;
        var store = UnmadeDatabase();
        var database = new Uri(store).Segments[^1];
        server.Run($"CREATE DATABASE {database}");
        string[] statements =
        [
            .. Directory.GetFiles(Repo.At("schemas/migrations")).Order().Take(version)
                .SelectMany(path => File.ReadAllText(path).Split(";\n", StringSplitOptions.RemoveEmptyEntries)),
            """
            CREATE TABLE schema_migrations (version UInt32, name String, applied DateTime('UTC') DEFAULT now())
            ENGINE = ReplacingMergeTree ORDER BY version
            """,
            $"INSERT INTO schema_migrations (version) SELECT number FROM numbers(1, {version})",
            .. rows,
        ];
        foreach (var statement in statements) server.Run(statement, database);
        return store;
    }
}
