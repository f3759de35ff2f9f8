using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Nodes;
using Apache.Arrow.Ipc;

namespace Telemetry.Tests;

/// <summary>What every store must do. It runs on the embedded store and on a server.</summary>
public abstract class StoreTests : LiveTest
{
    private static readonly string[] Views = ["events", "findings", "route_releases", "switch_throws", "train_movements"];

    protected abstract string Store { get; }

    [Fact]
    public void Storing_the_same_log_again_changes_nothing()
    {
        var lines = File.ReadAllLines(Repo.At("samples/events.csv"))[1..];
        var printed = Analyze("samples/events.csv", "samples/territory.yaml").Rows;
        var first = Everything();

        Analyze("samples/events.csv", "samples/territory.yaml");
        Analyze(Scratch.Write("again.csv", Simulated.File([.. lines.Reverse(), .. lines[..100]])), "samples/territory.yaml");

        Assert.Equal(first, Everything());
        Assert.Equal(Views, first.Select(row => row.Split('"')[1]).Distinct());
        Assert.Equal(lines.Order(), Sigtel.Query(Store, "SELECT time, unit, point, value, seq FROM events")
            .Select(row => row.Replace("\"", "")).Order());
        var stored = Sigtel.Run("query", "SELECT * FROM findings ORDER BY start, site, rule", "--store", Store, "--format", "jsonl").Rows;
        Assert.Equal(printed.Select(KnownFields), stored.Select(KnownFields), JsonNode.DeepEquals);
    }

    [Fact]
    public void A_bobbing_point_and_a_unit_that_no_territory_lists_are_stored_whole()
    {
        var log = Scratch.Write(
            "a.csv", Simulated.File("W1,MTR,0 W1,MTR,1 W1,MTR,0 it's\\é,=1+1,-2.5".Split(' ').Select(line => $"1772452860000,{line},")));

        Analyze(log, Repo.Territories);
        Analyze(log, Repo.Territories);

        Assert.Equal(
            ["\"W1\",\"MTR\",\"0\",,\"prairie\"", "\"W1\",\"MTR\",\"1\",,\"prairie\"", "\"W1\",\"MTR\",\"0\",,\"prairie\"",
                "\"it's\\é\",\"'=1+1\",\"-2.5\",,\"\""],
            Sigtel.Query(Store, "SELECT unit, point, value, seq, territory FROM events ORDER BY unit, ordinal"));
    }

    [Fact]
    public void A_shorter_log_does_not_reopen_a_finding_that_has_ended()
    {
        var whole = File.ReadAllLines(Repo.Log("train-lost"));
        var shorter = Scratch.Write("a.csv", string.Join('\n', [.. whole[..^6], "2026-03-02T12:03:00.000Z,E2,HEARTBEAT,1,"]));

        Analyze(shorter, Repo.Territories);
        Assert.Equal(["1,"], Sigtel.Query(Store, "SELECT count(), any(end) FROM findings"));
        Analyze(Repo.Log("train-lost"), Repo.Territories);
        Analyze(shorter, Repo.Territories);

        Assert.Equal(["1,\"2026-03-02T12:03:10.000Z\""], Sigtel.Query(Store, "SELECT count(), any(end) FROM findings"));
    }

    [Fact]
    public void A_query_can_only_read_and_its_errors_are_plain()
    {
        Analyze(Repo.Log("time-locking-short"), Repo.Territories);

        foreach (var sql in new[] { "DROP TABLE event_log", "SELECT 1; SELECT 2", $"SELECT 1 INTO OUTFILE '{Scratch["out"]}'",
            "SET readonly = 0" })
        {
            Assert.Matches("only reads|readonly|not allowed", Sigtel.Run("query", sql, "--store", Store).Expect(2).Errors);
        }

        Assert.Contains("Syntax error", Sigtel.Run("query", "SELEC 1", "--store", Store).Expect(2).Errors, StringComparison.Ordinal);
        Assert.Contains(
            "nothing", Sigtel.Run("query", "SELECT nothing FROM events", "--store", Store).Expect(2).Errors, StringComparison.Ordinal);
        Assert.False(File.Exists(Scratch["out"]));
        Assert.Equal(
            ["\"2E\",\"time-locking\",180,100"], Sigtel.Query(Store, "SELECT signal, kind, required_s, measured_s FROM route_releases"));
    }

    [Fact]
    public void A_query_reaches_neither_files_nor_the_network()
    {
        Analyze(Repo.Log("healthy-train"), Repo.Territories);
        var (file, server) = (Scratch.Write("private.csv", "private,1\n"), Own(new Catcher()));
        string[] attempts =
        [
            $"SELECT file('{file}')", $"SELECT `fi\\x6ce` /* */ ('{file}')", $"SELECT arrayMap(file, ['{file}'])",
            $"SELECT * APPLY(file) FROM (SELECT '{file}')", $"DESCRIBE file('{file}')", $"DESCRIBE url('{server.Url}', CSV)",
            $"SELECT * FROM eval('SELECT fi' || 'le(''{file}'')')",
            $"SELECT hasColumnInTable('{new Uri(server.Url).Authority}', 'a', 'b', 'c')",
        ];

        Assert.All(attempts, sql => Assert.Contains("only reads the store", Sigtel.Run("query", sql, "--store", Store).Expect(2).Errors));
        Assert.Empty(server.Caught);
        Assert.Equal(
            ["\"file(x) url(y)\",\"a\""], Sigtel.Query(Store, "SELECT 'file(x) url(y)' AS file, 'a' AS url FROM numbers(1) ORDER BY file"));
    }

    [Fact]
    public async Task Exports_are_whole_files_in_each_format_and_one_that_is_dropped_frees_its_place()
    {
        const int Events = 300_000;
        Analyze(
            Scratch.Write(
                "many.csv", Simulated.File(Enumerable.Range(0, Events).Select(at => $"{1_772_452_800_000 + at},W1,=SUM(1),{at},"))),
            Repo.Territories);
        var service = Start(Repo.Territories, Store).Ready();
        Task<byte[]> Export(string query) => service.Http.GetByteArrayAsync($"/api/v1/export/events?{query}");

        for (var dropped = 0; dropped < 3; dropped++)
        {
            (await service.Http.GetAsync("/api/v1/export/events", HttpCompletionOption.ResponseHeadersRead)).Dispose();
            Eventually(() => Assert.Equal(System.Net.HttpStatusCode.OK, service.Get("/api/v1/export/actions").Status));
        }

        var lines = System.Text.Encoding.UTF8.GetString(await Export("territory=prairie&site=W1")).Split('\n');
        Assert.Equal((Events + 2, Events), (lines.Length, lines.Count(line => line.Contains(",\"'=SUM(1)\",", StringComparison.Ordinal))));
        using var arrow = new ArrowFileReader(new MemoryStream(await Export("format=arrow&to=2026-03-02T12:03:20Z")));
        var rows = 0;
        while (await arrow.ReadNextRecordBatchAsync() is { } batch) rows += batch.Length;
        Assert.Equal(200_000, rows);
        var parquet = await Export("format=parquet");
        Assert.Equal([.. "PAR1"u8, .. "PAR1"u8], (byte[])[.. parquet[..4], .. parquet[^4..]]);
        Assert.Single((await Export("territory=prairie&site=E1")).Where(letter => letter == '\n').ToList());
    }

    [Fact]
    public void A_long_result_is_one_table_in_every_format()
    {
        Analyze(Repo.Log("healthy-train"), Repo.Territories);
        const string Sql = "SELECT number FROM numbers(200000)";

        Assert.Equal(Enumerable.Range(0, 200_000).Select(number => $"{number}"), Sigtel.Query(Store, Sql));
        Assert.Equal("PAR1"u8.ToArray(), Binary(Sql, "parquet").ToArray()[^4..]);
        using var arrow = new ArrowFileReader(Binary(Sql, "arrow"));
        var rows = 0;
        while (arrow.ReadNextRecordBatch() is { } batch) rows += batch.Length;
        Assert.Equal(200_000, rows);
    }

    private protected Outcome Analyze(string log, string territory) =>
        Sigtel.Run("analyze", log, "--territory", territory, "--store", Store, "--format", "jsonl").Expect(0);

    /// <summary>A finding that is about no train leaves those fields out, where the view has nulls.</summary>
    private static JsonNode KnownFields(JsonElement finding) => new JsonObject(
        finding.EnumerateObject().Where(field => field.Value.ValueKind != JsonValueKind.Null)
            .Select(field => KeyValuePair.Create(field.Name, JsonSerializer.SerializeToNode(field.Value))));

    /// <summary>Every row of every view, after the view's name.</summary>
    private string[] Everything()
    {
        var sql = string.Join(" UNION ALL ", Views.Select(view => $"SELECT '{view}' AS name, toString(tuple(*)) AS row FROM {view}"));
        return [.. Sigtel.Query(Store, sql).Order(StringComparer.Ordinal)];
    }

    private MemoryStream Binary(string sql, string format)
    {
        using var process = Process.Start(Sigtel.StartInfo(["query", sql, "--store", Store, "--format", format]))!;
        var bytes = new MemoryStream();
        process.StandardOutput.BaseStream.CopyTo(bytes);
        process.WaitForExit();
        bytes.Position = 0;
        return bytes;
    }
}
