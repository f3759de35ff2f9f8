using System.Diagnostics;
using System.Net;
using Telemetry.Storage;
using Telemetry.Storage.Connections;
using Telemetry.TestServers;

namespace Telemetry.Benchmarks;

/// <summary>How long each of the console's views takes to answer, from a service whose embedded store holds 100 million events.</summary>
internal static class ConsoleAnswers
{
    private const long Events = 100_000_000;
    private const int Rounds = 21;

    public static void Run()
    {
        using var load = new Workload(Events);
        load.Analyze(load["store"]);
        File.Delete(load.Log);
        AnnounceAllAsync(load["store"]).Wait();

        string[] options = ["--territory", load.Territories, "--store", load["store"]];
        var prepared = Timed.Run(["bin/sigtel", "prepare", .. options]);
        Score.Rate("prepare", load.Events, prepared.Seconds, prepared.Peak);
        var starting = Stopwatch.StartNew();
        using var service = new ServiceProcess("bin/sigtel", options).Ready();
        Console.WriteLine($"Ready in {starting.Elapsed.TotalSeconds:F0} s");
        Console.WriteLine($"{load.Events:N0} events, {service.Json("/api/v1/history/counts").GetProperty("total")} findings, "
            + $"{service.Json("/api/v1/alerts?limit=1").GetProperty("more").GetInt32() + 1:N0} alerts on the board");
        Measure(service);
    }

    /// <summary>As though the live service had raised every finding, and no one had acknowledged any: the board at its fullest.</summary>
    private static async Task AnnounceAllAsync(string folder)
    {
        using var store = await Store.OpenAsync(new StoreAddress(folder), create: false, Console.Error.WriteLine, CancellationToken.None);
        await store.ClickHouse.TextAsync(
            new Sql("INSERT INTO finding_log SELECT * REPLACE (2 AS revision, 2 AS announced) FROM finding_log FINAL"),
            CancellationToken.None);
    }

    /// <summary>Each round asks about another finding, place or span, where the view takes one.</summary>
    private static void Measure(ServiceProcess service)
    {
        var findings = service.Findings("limit=1000&severity=critical").Where((_, index) => index % 300 == 0).ToList();
        var slowest = 0.0;
        string Of(int round, string field) => findings[round % findings.Count].GetProperty(field).GetString()!;
        string Place(int round) => $"territory={Of(round, "territory")}&site={Of(round, "site")}";
        string Week(int round) => $"from=2026-03-{3 + (round % 9):00}T05:00:00Z&to=2026-03-{10 + (round % 9):00}T05:00:00Z";
        (string Name, Func<int, string> Path)[] views =
        [
            ("board", _ => "alerts"),
            ("board, just after an acknowledgment", _ => "alerts"),
            ("replay of a finding", round => $"replay?finding={Of(round, "id")}"),
            ("replay of a site's day", round => $"replay?{Place(round)}&from=2026-03-10&to=2026-03-11"),
            ("findings", _ => "findings?limit=25"),
            ("findings, searched", round => $"findings?limit=25&q=signal+{Of(round, "site")}"),
            ("counts", _ => "history/counts?zone=America/Chicago"),
            ("track circuits", _ => "history/tracks?limit=50"),
            ("time locking", _ => "history/releases"),
            ("route locking", _ => "history/releases?kind=route-locking"),
            ("switch throws", _ => "history/throws"),
            ("switch throws of a week", round => $"history/throws?{Week(round)}"),
            ("early warnings", _ => "history/warnings"),
            ("recorders", _ => "recorders"),
            ("reports", _ => "reports?show=open"),
        ];

        Console.WriteLine($"{"view",-38} {"first",6} {"median",7} {"worst",6}  ms, over {Rounds} requests");
        foreach (var (name, path) in views)
        {
            List<double> taken = [];
            for (var round = 0; round < Rounds; round++)
            {
                if (name.Contains("acknowledgment", StringComparison.Ordinal))
                    service.Json("/api/v1/acknowledgments", new { alerts = new[] { new { id = Of(round, "id") } } });
                var start = Stopwatch.GetTimestamp();
                var (status, body) = service.Get($"/api/v1/{path(round)}");
                taken.Add(Stopwatch.GetElapsedTime(start).TotalMilliseconds);
                if (status != HttpStatusCode.OK || body.Contains("\"items\":[]", StringComparison.Ordinal))
                    throw new InvalidOperationException($"{name} answered {status}: {body}");
            }

            Console.WriteLine($"{name,-38} {taken[0],6:F0} {taken.Order().ElementAt(Rounds / 2),7:F0} {taken.Max(),6:F0}");
            slowest = Math.Max(slowest, taken.Order().ElementAt(Rounds / 2));
        }

        Score.AtMost("the slowest view's median", slowest, 300, "ms");
    }
}
