using System.Diagnostics;
using System.Security.Cryptography;
using System.Text.Json;
using Apache.Arrow.Ipc;
using Telemetry.Storage;

namespace Telemetry.Tests;

public sealed class StoreTests : IDisposable
{
    private static readonly string[] Views = ["events", "findings", "route_releases", "switch_throws"];

    private readonly Scratch _scratch = new();

    private string Store => _scratch["store"];

    [Fact]
    public void Storing_the_same_log_again_changes_nothing()
    {
        var lines = File.ReadAllLines(Repo.At("samples/events.csv"))[1..];
        var printed = Analyze("samples/events.csv", "samples/territory.yaml").Rows;
        var first = Views.Select(Everything).ToList();

        Analyze("samples/events.csv", "samples/territory.yaml");
        Analyze(_scratch.Write("again.csv", Simulated.File([.. lines.Reverse(), .. lines[..100]])), "samples/territory.yaml");

        Assert.Equal(first, Views.Select(Everything));
        Assert.All(first, Assert.NotEmpty);
        Assert.Equal(lines.Order(), Sigtel.Query(Store, "SELECT time, unit, point, value, seq FROM events").Select(row => row.Replace("\"", "")).Order());
        var stored = Sigtel.Run("query", "SELECT * FROM findings ORDER BY start, site, rule", "--store", Store, "--format", "jsonl").Rows;
        Assert.Equal(printed, stored, JsonElement.DeepEquals);
    }

    [Fact]
    public void A_bobbing_point_and_a_unit_that_no_territory_lists_are_stored_whole()
    {
        var log = _scratch.Write("a.csv", Simulated.File("W1,MTR,0 W1,MTR,1 W1,MTR,0 it's\\é,=1+1,-2.5".Split(' ').Select(line => $"1772452860000,{line},")));

        Analyze(log, Repo.Territories);
        Analyze(log, Repo.Territories);

        Assert.Equal(
            ["\"W1\",\"MTR\",\"0\",,\"prairie\"", "\"W1\",\"MTR\",\"1\",,\"prairie\"", "\"W1\",\"MTR\",\"0\",,\"prairie\"", "\"it's\\é\",\"'=1+1\",\"-2.5\",,\"\""],
            Sigtel.Query(Store, "SELECT unit, point, value, seq, territory FROM events ORDER BY unit, ordinal"));
    }

    [Fact]
    public void A_shorter_log_does_not_reopen_a_finding_that_has_ended()
    {
        var whole = File.ReadAllLines(Repo.Log("train-lost"));
        var shorter = _scratch.Write("a.csv", string.Join('\n', [.. whole[..^6], "2026-03-02T12:03:00.000Z,E2,HEARTBEAT,1,"]));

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

        foreach (var sql in new[] { "DROP TABLE event_log", "SELECT 1; SELECT 2", $"SELECT 1 INTO OUTFILE '{_scratch["out"]}'", "SET readonly = 0" })
            Assert.Contains("only reads", Sigtel.Run("query", sql, "--store", Store).Expect(2).Errors, StringComparison.Ordinal);
        Assert.Contains("Syntax error", Sigtel.Run("query", "SELEC 1", "--store", Store).Expect(2).Errors, StringComparison.Ordinal);
        Assert.Contains("nothing", Sigtel.Run("query", "SELECT nothing FROM events", "--store", Store).Expect(2).Errors, StringComparison.Ordinal);
        Assert.False(File.Exists(_scratch["out"]));
        Assert.Equal(["\"2E\",\"time-locking\",180,100"], Sigtel.Query(Store, "SELECT signal, kind, required_s, measured_s FROM route_releases"));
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

    [Fact]
    public void A_store_from_a_newer_release_is_refused_untouched()
    {
        Analyze(Repo.Log("healthy-train"), Repo.Territories);
        File.WriteAllText(Path.Join(Store, StoreFolder.MarkerName), $"{Migrations.Latest + 1}\n");
        var before = Fingerprint();

        Assert.Contains("newer release", Sigtel.Run("analyze", Repo.Log("train-lost"), "--store", Store).Expect(2).Errors, StringComparison.Ordinal);
        Assert.Contains("newer release", Sigtel.Run("query", "SELECT 1", "--store", Store).Expect(2).Errors, StringComparison.Ordinal);
        Assert.Equal(before, Fingerprint());
    }

    [Fact]
    public async Task A_store_serves_one_process_whose_null_references_are_still_caught()
    {
        using var held = await Storage.Store.OpenAsync(new StoreAddress(Store), create: true, _ => { }, CancellationToken.None);

        Assert.Contains("in use by another process", Sigtel.Run("query", "SELECT 1", "--store", Store).Expect(2).Errors, StringComparison.Ordinal);
        Assert.Throws<NullReferenceException>(() => Environment.GetEnvironmentVariable("SIGTEL_UNSET")!.Length);
    }

    [Fact]
    public void Without_a_store_no_native_library_is_needed()
    {
        var start = Sigtel.StartInfo(["analyze", Repo.Log("train-lost")]);
        start.Environment["SIGTEL_CHDB"] = _scratch["missing.so"];

        Sigtel.Run(start).Expect(0);
        start.Environment["SIGTEL_STORE"] = Store;
        Assert.Contains("Cannot load", Sigtel.Run(start).Expect(2).Errors, StringComparison.Ordinal);
    }

    [Fact]
    public void A_download_with_another_hash_is_not_installed()
    {
        var refusal = Assert.Throws<SigtelException>(() => ChdbLibrary.Install(_scratch.Write("a.tgz", "something else"), _scratch["lib.so"]));

        Assert.Contains("SHA-512", refusal.Message, StringComparison.Ordinal);
        Assert.False(File.Exists(_scratch["lib.so"]));
    }

    public void Dispose() => _scratch.Dispose();

    private Outcome Analyze(string log, string territory) =>
        Sigtel.Run("analyze", log, "--territory", territory, "--store", Store, "--format", "jsonl").Expect(0);

    private string[] Everything(string view) => [.. Sigtel.Query(Store, $"SELECT * FROM {view}").Order()];

    private MemoryStream Binary(string sql, string format)
    {
        using var process = Process.Start(Sigtel.StartInfo(["query", sql, "--store", Store, "--format", format]))!;
        var bytes = new MemoryStream();
        process.StandardOutput.BaseStream.CopyTo(bytes);
        process.WaitForExit();
        bytes.Position = 0;
        return bytes;
    }

    private string[] Fingerprint() =>
    [
        .. Directory.EnumerateFiles(Store, "*", SearchOption.AllDirectories).Order()
            .Select(path => $"{path} {File.GetLastWriteTimeUtc(path).Ticks} {Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(path)))}"),
    ];
}
