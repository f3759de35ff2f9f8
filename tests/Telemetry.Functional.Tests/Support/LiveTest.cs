using System.Text.Json;
using Telemetry.Simulation.Options;
using Telemetry.Storage.Connections;
using Xunit.Sdk;

namespace Telemetry.Tests;

/// <summary>Starts real services for a test, and ends them with it.</summary>
public abstract class LiveTest : IDisposable
{
    private readonly List<IDisposable> _owned = [];

    private protected Scratch Scratch { get; } = new();

    /// <summary>The embedded store costs each process half a second, so most tests take a database on the shared server.</summary>
    private protected virtual string ServedStore => field ??= NewDatabase();

    private protected static long Now => DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();

    public void Dispose()
    {
        foreach (var owned in _owned.AsEnumerable().Reverse()) owned.Dispose();
        Scratch.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected static string[] Lines(string log) => File.ReadAllLines(Repo.Log(log))[1..];

    private protected T Own<T>(T owned) where T : IDisposable
    {
        lock (_owned) _owned.Add(owned);
        return owned;
    }

    /// <summary>The address of an empty store on the shared server.</summary>
    private protected string NewDatabase() => Own(new SharedDatabase(isNew: false)).Address;

    /// <summary>The same, of one that has yet to be made.</summary>
    private protected string UnmadeDatabase() => Own(new SharedDatabase(isNew: true)).Address;

    /// <summary>With neither a broker nor an embedded store, it is hosted in this process.</summary>
    private protected Service Start(string territory, string store, KafkaCluster? kafka = null, params string[] options) =>
        kafka is null && new StoreAddress(store).IsServer
            ? Own(new HostedService(["--territory", territory, "--store", store, .. options]))
            : Spawn(territory, store, kafka, options);

    private protected ServiceProcess Spawn(string territory, string store, KafkaCluster? kafka = null, params string[] options) =>
        Own(new ServiceProcess(Repo.At("bin/sigtel"), ["--territory", territory, "--store", store, .. options], kafka));

    /// <summary>A service on its own, with no broker.</summary>
    private protected Service Serve(string? territory = null, params string[] options) =>
        Start(territory ?? Repo.Territories, ServedStore, null, options).Ready();

    /// <summary>The same, in a process that the test can kill or freeze.</summary>
    private protected ServiceProcess ServeApart(string? territory = null, params string[] options) =>
        Spawn(territory ?? Repo.Territories, ServedStore, null, options).Ready();

    /// <summary>Another service at the address of one that has stopped, on the same store.</summary>
    private protected Service ServeAgain(Service stopped, string? territory = null, params string[] options) =>
        Own(new HostedService(["--territory", territory ?? Repo.Territories, "--store", ServedStore, .. options], stopped.Url)).Ready();

    /// <summary>The prairie and harbor, with short times so that tests need not wait.</summary>
    private protected string QuickTerritories(string old = "\0", string replacement = "")
    {
        foreach (var path in Directory.GetFiles(Repo.Territories))
        {
            var text = File.ReadAllText(path).Replace(old, replacement, StringComparison.Ordinal);
            Scratch.Write($"territories/{Path.GetFileName(path)}", $"timing: {{settle: 500ms, lateness: 200ms}}\n{text}");
        }

        return Scratch["territories"];
    }

    private protected (Simulated Railway, string Territories) Simulate(SimulationOptions options)
    {
        var railway = Simulated.Run(options);
        foreach (var (name, yaml) in railway.Railway.Territories) Scratch.Write($"simulated/{name}.yaml", yaml);
        return (railway, Scratch["simulated"]);
    }

    private protected void Eventually(Action assertion, int seconds = 90)
    {
        try
        {
            Until.Passes(assertion, error => error is XunitException, seconds);
        }
        catch (XunitException e)
        {
            var logs = _owned.OfType<Service>()
                .Select(service => string.Join('\n', service.Log.Split('\n').Where(line => !line.Contains(" in ")).TakeLast(15)));
            throw new XunitException($"{e.Message}\n{string.Join("\n---\n", logs.TakeLast(4))}", e);
        }
    }

    /// <summary>The service's findings come to be, field for field, what analyze prints for the same events.</summary>
    private protected void AssertConverges(
        Service service, IEnumerable<string> lines, string territory, int seconds = 90, string? maintenance = null)
    {
        var expected = RunAnalyze(lines, territory, maintenance, "--format", "jsonl").Rows;
        Assert.NotEmpty(expected);
        Eventually(
            () =>
            {
                var (wanted, found) = (Sorted(expected), Sorted(service.Findings()));
                Assert.True(wanted.SequenceEqual(found),
                    $"Missing: {wanted.Except(found).FirstOrDefault()}\nExtra: {found.Except(wanted).FirstOrDefault()}");
            },
            seconds);
    }

    /// <summary>The store holds each event once, and the measurements and train movements that analyze would store.</summary>
    private protected void AssertStoreAgrees(string store, IReadOnlyCollection<string> lines, string territory, string? maintenance = null)
    {
        string[] views = ["events", "route_releases", "switch_throws", "train_movements"];
        var each = views.Select(view => $"SELECT '{view}' AS name, count() AS rows, sum(cityHash64(toString(tuple(*)))) FROM {view}");
        var sql = $"SELECT * FROM ({string.Join(" UNION ALL ", each)}) ORDER BY name";
        var batch = NewDatabase();
        RunAnalyze(lines, territory, maintenance, "--store", batch);
        var expected = Sigtel.Query(batch, sql);
        Assert.StartsWith($"\"events\",{lines.Count},", expected[0], StringComparison.Ordinal);
        Eventually(() => Assert.Equal(expected, Sigtel.Query(store, sql)));
    }

    private protected Outcome RunAnalyze(IEnumerable<string> lines, string territory, string? maintenance, params string[] options)
    {
        string[] arguments =
        [
            "analyze", Scratch.Write("all.csv", Simulated.File(lines)), "--territory", territory, .. options,
            .. maintenance is null ? [] : new[] { "--maintenance", maintenance },
        ];
        return (options.Contains("--store") ? Sigtel.Run(arguments) : Sigtel.Host(arguments)).Expect(0);
    }

    private static List<string> Sorted(IEnumerable<JsonElement> findings) => [.. findings.Select(finding => finding.GetRawText()).Order()];
}
