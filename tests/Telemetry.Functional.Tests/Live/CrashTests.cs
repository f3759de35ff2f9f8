using System.Globalization;
using System.Net;
using Telemetry.Simulation.Options;
using Xunit.Abstractions;

namespace Telemetry.Tests;

/// <summary>A seed fixes the traffic and the mishaps, though not the timing. SIGTEL_CRASH_SEEDS, like 1-100, picks the rounds.</summary>
public sealed class CrashTests(ITestOutputHelper output) : LiveTest
{
    private readonly List<ServiceProcess> _instances = [];

    private enum Mishap { KillInstance, AddInstance, StopInstance, FreezeInstance, BrokerAway, ClickHouseAway }

    public static TheoryData<int> Seeds => (Environment.GetEnvironmentVariable("SIGTEL_CRASH_SEEDS") ?? "1-2").Split('-')
        .Select(number => int.Parse(number, CultureInfo.InvariantCulture)).ToList() is var ends
            ? [.. Enumerable.Range(ends[0], ends[^1] - ends[0] + 1)]
            : [];

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task Through_any_mishaps_each_acknowledged_event_is_stored_once_and_findings_equal_analyze(int seed)
    {
        var dice = new Random(seed);
        var (railway, territories) =
            Simulate(new SimulationOptions { Seed = seed, Territories = 3, Faults = 23, Duration = TimeSpan.FromHours(14) });
        var (clickHouse, kafka) = (Own(new ClickHouseProcess()), Own(new KafkaCluster()));
        var store = clickHouse.NewStore();
        ServiceProcess Add()
        {
            var service = Spawn(territories, store, kafka);
            lock (_instances) _instances.Add(service);
            return service;
        }

        ServiceProcess Remove()
        {
            if (_instances.Count == 1) Add();
            var service = _instances[dice.Next(_instances.Count - 1)];
            lock (_instances) _instances.Remove(service);
            return service;
        }

        Add().Ready();

        // Some batches come late, one of them by hours.
        var batches = railway.Lines.Chunk(200)
            .Select((lines, index) => (lines, At: index + (index == 9 ? 90 : dice.Next(8) == 0 ? dice.Next(6) : 0)));
        var posting = Task.Factory.StartNew(
            PostAll, batches.OrderBy(batch => batch.At).Select(batch => batch.lines).ToList(), TaskCreationOptions.LongRunning);
        Mishap[] mishaps = [Mishap.KillInstance, .. Enum.GetValues<Mishap>()];
        dice.Shuffle(mishaps);
        foreach (var mishap in mishaps)
        {
            await Task.Delay(dice.Next(300, 3500));
            output.WriteLine($"{DateTime.UtcNow:HH:mm:ss.fff} {mishap}");
            var away = dice.Next(500, 4500);
            switch (mishap)
            {
                case Mishap.AddInstance: Add(); break;
                case Mishap.KillInstance: Remove().Kill(); break;
                case Mishap.StopInstance: AssertStops(Remove()); break;
                case Mishap.FreezeInstance when _instances[0] is var frozen:
                    Away(
                    () => frozen.Signal("STOP"), away, () => frozen.Signal("CONT")); break;
                case Mishap.BrokerAway when kafka.CanBeStopped: Away(() => kafka.SetUp(false), away, () => kafka.SetUp(true)); break;
                case Mishap.ClickHouseAway: Away(clickHouse.Kill, away, clickHouse.Start); break;
                default: output.WriteLine("  left out: a real broker is not ours to stop"); break;
            }
        }

        await posting;
        AssertConverges(_instances[^1].Ready(), railway.Lines, territories, seconds: 150);
        AssertStoreAgrees(store, railway.Lines, territories);
        Assert.All(_instances, instance => Assert.False(instance.HasExited, instance.Log));
    }

    private static void Away(Action leave, int milliseconds, Action comeBack)
    {
        leave();
        Thread.Sleep(milliseconds);
        comeBack();
    }

    private static void AssertStops(ServiceProcess service)
    {
        Until.True(() => service.Log.Contains("Listening", StringComparison.Ordinal), "the service to start");
        var status = service.Stop();
        Assert.True(status == 0, $"Exit status {status}:\n{service.Log}");
    }

    /// <summary>As a recorder would: each batch again and again, until some instance acknowledges it.</summary>
    private void PostAll(object? batches)
    {
        var turn = 0;
        foreach (var batch in (List<string[]>)batches!)
        {
            Until.Passes(
                () =>
                {
                    ServiceProcess service;
                    lock (_instances) service = _instances[turn++ % _instances.Count];
                    Assert.Equal(HttpStatusCode.OK, service.Post(string.Join('\n', batch)).Status);
                },
                _ => true);
            Thread.Sleep(120);
        }
    }
}
