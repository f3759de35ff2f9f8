using System.Diagnostics;
using System.Security.Cryptography;
using Telemetry.Storage.Connections;
using Telemetry.Storage.Embedded;

namespace Telemetry.Tests;

public sealed class EmbeddedStoreTests : StoreTests
{
    protected override string Store => Scratch["store"];

    [Fact]
    public void A_store_from_a_newer_release_is_refused_untouched()
    {
        Analyze(Repo.Log("healthy-train"), Repo.Territories);
        File.WriteAllText(Path.Join(Store, StoreFolder.MarkerName), $"{Migrations.Latest + 1}\n");
        var before = Fingerprint();

        Assert.Contains(
            "newer release", Sigtel.Run("analyze", Repo.Log("train-lost"), "--store", Store).Expect(2).Errors, StringComparison.Ordinal);
        Assert.Contains("newer release", Sigtel.Run("query", "SELECT 1", "--store", Store).Expect(2).Errors, StringComparison.Ordinal);
        Assert.Equal(before, Fingerprint());
    }

    [Fact]
    public async Task A_store_serves_one_process_whose_runtime_keeps_its_signal_handlers()
    {
        using var held = await Storage.Store.OpenAsync(new StoreAddress(Store), create: true, _ => { }, CancellationToken.None);

        Assert.Contains(
            "in use by another process", Sigtel.Run("query", "SELECT 1", "--store", Store).Expect(2).Errors, StringComparison.Ordinal);
        Assert.Throws<NullReferenceException>(() => Environment.GetEnvironmentVariable("SIGTEL_UNSET")!.Length);
        var runtime = Process.GetCurrentProcess().Modules.Cast<ProcessModule>().First(module => module.ModuleName == "libcoreclr.so");
        Assert.InRange(SuspensionSignal.Handler - runtime.BaseAddress, 0, runtime.ModuleMemorySize);
    }

    [Fact]
    public void Retention_is_off_unless_set_and_spares_findings()
    {
        const string Counts = "SELECT (SELECT count() > 0 FROM events), (SELECT count() FROM findings), "
            + "(SELECT countIf(engine_full LIKE '% TTL %') FROM system.tables WHERE database = currentDatabase() AND name LIKE '%log')";
        Analyze(Scratch.Write("old.csv", File.ReadAllText(Repo.Log("train-lost")).Replace("2026-", "2020-", StringComparison.Ordinal)),
            Repo.Territories);
        string[] After(params string[] options)
        {
            Assert.Equal(0, Start(Repo.Territories, Store, null, options).Ready().Stop());
            return Sigtel.Query(Store, Counts);
        }

        Assert.Equal(["1,1,0"], After());
        Assert.Equal(["0,1,4"], After("--retention", "400d"));
        Assert.Equal(["0,1,0"], After());
    }

    [Fact]
    public void Without_a_store_no_native_library_is_needed()
    {
        var start = Sigtel.StartInfo(["analyze", Repo.Log("train-lost")]);
        start.Environment["SIGTEL_CHDB"] = Scratch["missing.so"];

        Sigtel.Run(start).Expect(0);
        start.Environment["SIGTEL_STORE"] = Store;
        Assert.Contains("Cannot load", Sigtel.Run(start).Expect(2).Errors, StringComparison.Ordinal);
    }

    [Fact]
    public void A_download_with_another_hash_is_not_installed()
    {
        var refusal =
            Assert.Throws<SigtelException>(() => ChdbLibrary.Install(Scratch.Write("a.tgz", "something else"), Scratch["lib.so"]));

        Assert.Contains("SHA-512", refusal.Message, StringComparison.Ordinal);
        Assert.False(File.Exists(Scratch["lib.so"]));
    }

    private string[] Fingerprint() =>
    [
        .. Directory.EnumerateFiles(Store, "*", SearchOption.AllDirectories).Order()
            .Select(
                path => $"{path} {File.GetLastWriteTimeUtc(path).Ticks} {Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(path)))}"),
    ];
}
