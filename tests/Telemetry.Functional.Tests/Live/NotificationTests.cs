using System.Diagnostics;
using System.Text.Json;
using Microsoft.Extensions.Logging.Abstractions;
using Telemetry.Storage;
using Telemetry.Storage.Connections;
using Telemetry.Storage.Live;
using Telemetry.Storage.Tables;
using Telemetry.Streaming.Actions;
using Telemetry.Streaming.Changelogs;
using Telemetry.Streaming.Notifying;
using Telemetry.Streaming.Ownership;
using Telemetry.Streaming.Runtime;
using Telemetry.Streaming.Writing;

namespace Telemetry.Tests;

public sealed class NotificationTests : LiveTest
{
    private static readonly string[] Both = ["ended loss-of-shunt 1T", "ended route-release.early 1"];

    [Fact]
    public void A_webhook_that_is_down_gets_its_findings_after_a_restart_and_only_once()
    {
        var hook = Own(new Catcher { Status = 503 });
        var first = ServeApart(null, "--webhook", hook.Url);
        first.Accept(Lines("loss-releases-switch"));
        Eventually(() => Assert.True(hook.Refused > 1 && first.Findings().Count == 2));

        first.Kill();
        hook.Status = 200;
        var service = Serve(null, "--webhook", hook.Url);
        Eventually(() => Assert.Equal(Both, News(hook).Order()));

        // Neither the same receiver nor a new one is sent history.
        Assert.Equal(0, service.Stop());
        var added = Own(new Catcher());
        Serve(null, "--webhook", hook.Url, "--webhook", added.Url).Accept(Lines("bridge-unlocked"));
        Eventually(() => Assert.Equal(["open false-proceed.bridge 4E"], News(added)));
        Eventually(() => Assert.Equal(["open false-proceed.bridge 4E"], News(hook)[2..]));
    }

    [Fact]
    public void The_stream_resumes_where_a_listener_left_it_across_a_restart()
    {
        var service = Serve();
        using var first = new Listener(service);
        service.Accept(Lines("loss-releases-switch"));
        Eventually(() => Assert.Equal(Both, first.News.Order()));
        using var fromMemory = new Listener(service, first.Heard.First().Id);
        Eventually(() => Assert.Equal(first.News[1..], fromMemory.News));

        Assert.Equal(0, service.Stop());
        service = Serve();
        service.Accept(Lines("bridge-unlocked"));
        using var fromStore = new Listener(service, first.Heard.First().Id);

        Eventually(() => Assert.Equal([first.News[1], "open false-proceed.bridge 4E"], fromStore.News));
    }

    [Fact]
    public void A_real_alertmanager_fires_for_open_and_brief_findings_and_resolves_withdrawn_ones()
    {
        var url = $"http://127.0.0.1:{Ports.Free()}";
        using var http = new HttpClient();
        string[] Firing() =>
        [
            .. JsonSerializer.Deserialize<JsonElement[]>(http.GetStringAsync($"{url}/api/v2/alerts").Result)!
                .Select(alert => alert.GetProperty("labels").GetProperty("alertname").GetString()!).Order(),
        ];

        var first = StartAlertmanager(url);
        var service = Serve(null, "--alertmanager", url);
        service.Accept([.. Lines("loss-of-shunt"), .. Lines("bridge-unlocked")]);
        Eventually(() => Assert.Equal(["false-proceed.bridge", "loss-of-shunt"], Firing()));

        // Both forget everything, and the open finding fires again.
        Assert.Equal(0, service.Stop());
        first.Dispose();
        StartAlertmanager(url);
        service = Serve(null, "--alertmanager", url);
        Eventually(() => Assert.Equal(["false-proceed.bridge"], Firing()));

        service.Accept(["2026-03-02T12:00:30.200Z,DRAW,4EBR,0"]);
        Eventually(() => Assert.Empty(Firing()));
    }

    [Fact]
    public async Task An_open_alert_is_sent_again_before_it_would_lapse()
    {
        var (catcher, clock) = (Own(new Catcher()), new Stepped());
        using var http = new HttpClient();
        var receiver = new Alertmanager(
            new Uri(catcher.Url), http, new LiveContext(new NameTable(), clock, NullLogger.Instance, Own(new Instruments())));
        await receiver.SendAsync([new StoredFinding(Open(0), 1, 0)], CancellationToken.None);
        await receiver.SendAsync([], CancellationToken.None);

        Assert.False(receiver.IsDue);
        clock.Time += TimeSpan.FromSeconds(30);
        Assert.True(receiver.IsDue);
        await receiver.SendAsync([], CancellationToken.None);

        var (path, body) = catcher.Caught.Last();
        Assert.Equal("/api/v2/alerts", path);
        Assert.Equal(
            clock.Time.AddMinutes(4), JsonSerializer.Deserialize<JsonElement[]>(body)![0].GetProperty("endsAt").GetDateTimeOffset());
    }

    [Fact]
    public async Task An_alert_is_annotated_with_its_train()
    {
        var catcher = Own(new Catcher());
        using var http = new HttpClient();
        var context = new LiveContext(new NameTable(), new Stepped(), NullLogger.Instance, Own(new Instruments()));
        var finding = Open(0) with { Train = new TrainIdentity("first", "east", "4410", "second") };

        await new Alertmanager(new Uri(catcher.Url), http, context).SendAsync([new StoredFinding(finding, 1, 0)], CancellationToken.None);

        var annotations = JsonElement.Parse(catcher.Caught.Last().Body).At("0.annotations");
        Assert.Equal("first east 4410 second", annotations.Say("train", "direction", "locomotive", "train_behind"));
    }

    [Fact]
    public async Task What_overflows_an_outbox_is_read_back_from_the_store_in_order()
    {
        using var stop = new CancellationTokenSource();
        using var http = new HttpClient();
        using var store =
            await Store.OpenAsync(new StoreAddress(NewDatabase()), create: true, _ => { }, stop.Token);
        var (hook, context) =
            (Own(new Catcher()), new LiveContext(new NameTable(), TimeProvider.System, NullLogger.Instance, Own(new Instruments())));
        var live = LiveStore.Over(store, context.Names);
        var writer = new StoreWriter(context, live);
        using var outbox = new Outbox(
            context, new Webhook(new Uri(hook.Url), http, context.Log), live.Verdicts, writer, () => new OperatorActions([], []),
            capacity: 3);
        var notifier = new Notifier(context, writer, new FindingStream(context, live.Verdicts, 0), [outbox]);
        var epoch = new OwnershipEpoch(new OwnershipClaim("t", 1, "", 0));
        var changelog = new FindingChangelog(epoch, (row, isNews) => notifier.Publish(epoch, row, isNews));

        foreach (var finding in Enumerable.Range(0, 20).Select(Open)) changelog.Publish(new Judged<Finding>(finding, 0));
        Assert.Equal(4, outbox.Waiting);
        Task[] running = [writer.RunAsync(stop.Token), outbox.RunAsync(stop.Token)];

        Eventually(() => Assert.Equal(Enumerable.Range(0, 20).Select(number => $"open train-lost {number}"), News(hook)));
        await stop.CancelAsync();
        await Task.WhenAll(running)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
    }

    [Fact]
    public void Metrics_traces_and_logs_go_out_over_otlp()
    {
        var collector = Own(new Catcher());
        var variables = new Dictionary<string, string>
        {
            ["OTEL_EXPORTER_OTLP_ENDPOINT"] = collector.Url,
            ["OTEL_EXPORTER_OTLP_PROTOCOL"] = "http/protobuf"
        };
        var service = Own(
            new ServiceProcess(Repo.At("bin/sigtel"), ["--territory", Repo.Territories, "--store", ServedStore], null, variables)).Ready();
        service.Accept(Lines("train-lost"));

        Assert.Equal(0, service.Stop());

        foreach (var (path, text) in new[] { ("/v1/metrics", "sigtel.events.received"), ("/v1/traces", "store batch"),
            ("/v1/logs", "A train vanished") })
        {
            Assert.Contains(collector.Caught, caught => caught.Path == path && caught.Body.Contains(text, StringComparison.Ordinal));
        }
    }

    private static string[] News(Catcher hook) =>
        [.. hook.Caught.Select(caught => Listener.Describe(JsonSerializer.Deserialize<JsonElement>(caught.Body)))];

    private static Finding Open(int number) =>
        new()
        {
            Rule = Rule.TrainLost,
            Territory = "t",
            Site = "s",
            Subject = $"{number}",
            Start = 0,
            Citation = new Citation(null),
            Summary = ""
        };

    private Child StartAlertmanager(string url)
    {
        var settings = Scratch.Write("alertmanager.yml", "route: {receiver: nobody}\nreceivers: [{name: nobody}]");
        string[] options = [$"--config.file={settings}", $"--storage.path={Scratch["alerts"]}", $"--web.listen-address={url[7..]}",
            "--cluster.listen-address="];
        var child = Own(new Child(Process.Start(
            new ProcessStartInfo(Tools.Find("prometheus-alertmanager", "alertmanager"), [.. options, "--log.level=error"]))!));
        Until.True(() => Ports.IsOpen(new Uri(url).Port), "Alertmanager to listen");
        return child;
    }

    private sealed class Child(Process process) : IDisposable
    {
        public void Dispose()
        {
            process.Kill();
            process.WaitForExit();
        }
    }

    private sealed class Stepped : TimeProvider
    {
        public DateTimeOffset Time { get; set; } = DateTimeOffset.FromUnixTimeSeconds(1_800_000_000);

        public override DateTimeOffset GetUtcNow() => Time;
    }
}
