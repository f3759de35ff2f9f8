using System.CommandLine;
using Telemetry.Cli.Arguments;
using Telemetry.Formats;
using Telemetry.Streaming.Kafka;
using Telemetry.Streaming.Live;
using Telemetry.Web;
using Telemetry.Web.Api;

namespace Telemetry.Cli.Commands;

internal static class ServeCommand
{
    public const string Name = "serve";

    private const string UsualUrl = "http://127.0.0.1:8236";
    private const string UsualStore = "sigtel-store";

    private static readonly Option<string> Urls =
        Settings.Option("--urls", "URLS", $"Where to listen; loopback only, with no sign-in. The default is {UsualUrl}.");
    private static readonly Option<string> Group = Settings.Option("--group", "NAME", "The Kafka consumer group. The default is sigtel.");
    private static readonly Option<string> FindingsTopic = Settings.Option("--findings-topic", "TOPIC", "The default is signal.findings.");
    private static readonly Option<string> RejectedTopic = Settings.Option("--rejected-topic", "TOPIC", "The default is signal.rejected.");
    private static readonly Option<string> Retention =
        Settings.Option("--retention", "DURATION", "Delete events older than this, like 400d.");
    private static readonly Option<string> FeedTimeout =
        Settings.Option("--feed-timeout", "DURATION", "The board calls the feed dead after this long with no event. The default is 2m.");
    private static readonly Option<string> TestRecords =
        Settings.Option("--test-records", "FILE", "A CSV of test records, for the console's inspections page.");
    private static readonly Option<string> Buffer =
        Settings.Option("--buffer", "N", "Events that may wait for the store. The default is a million.");
    private static readonly Option<string[]> Webhook =
        new("--webhook") { HelpName = "URL", Description = "Post findings here. It can be repeated." };

    private static readonly Option<string[]> Alertmanager =
        new("--alertmanager")
        {
            HelpName = "URL",
            Description = "Send alerts to this Prometheus Alertmanager. Repeat it for each replica."
        };

    public static Command Create()
    {
        var command =
            new Command(Name, $"Judge events as they happen, and serve the console. The store is ./{UsualStore} unless one is named.")
        {
            CommonOptions.Territory, CommonOptions.Store, CommonOptions.Kafka, Urls, Webhook, Alertmanager, CommonOptions.TimeZone,
            CommonOptions.Cluster, Retention, FeedTimeout, Buffer, Group, CommonOptions.EventsTopic, FindingsTopic, RejectedTopic,
            TestRecords, LogOptions.Dates,
        };
        foreach (var option in AccessSettings.All) command.Add(option);
        return Settings.Run(command, RunAsync);
    }

    private static async Task<ExitStatus> RunAsync(Settings settings, CancellationToken stop)
    {
        var live = new LiveOptions
        {
            TerritoryPath = settings.Required(CommonOptions.Territory),
            TimeZone = CommonOptions.ReadTimeZone(settings),
            Kafka = settings.Text(CommonOptions.Kafka) is null ? null : ReadKafka(settings),
            Webhooks = [.. settings.All(Webhook).Select(url => Settings.WebAddress(Webhook, url))],
            Alertmanagers = [.. settings.All(Alertmanager).Select(url => Settings.WebAddress(Alertmanager, url))],
        };
        live = live with { Buffer = Math.Max(1, settings.Whole(Buffer) ?? live.Buffer) };

        var retention = settings.Duration(Retention);
        if (retention < Times.Day)
            throw new SigtelException("--retention must be a day or more. Days are written like 400d; 12m is twelve minutes.");
        var options = new ServerOptions(
            live, CommonOptions.ReadStore(settings, UsualStore), settings.Text(Urls) ?? UsualUrl, AccessSettings.Read(settings), retention,
            settings.Duration(FeedTimeout) ?? 2 * Times.Minute,
            settings.Text(TestRecords) is { } records ? new TestRecords(records, settings.Choice<DateOrder>(LogOptions.Dates)) : null);
        await Server.RunAsync(options, TimeProvider.System, stop);
        return ExitStatus.Done;
    }

    private static KafkaOptions ReadKafka(Settings settings)
    {
        var kafka = CommonOptions.ReadKafka(settings);
        kafka = kafka with
        {
            Group = settings.Text(Group) ?? kafka.Group,
            FindingsTopic = settings.Text(FindingsTopic) ?? kafka.FindingsTopic,
            RejectedTopic = settings.Text(RejectedTopic) ?? kafka.RejectedTopic,
        };
        return kafka.EventsTopic != kafka.FindingsTopic && kafka.EventsTopic != kafka.RejectedTopic
            ? kafka
            : throw new SigtelException("Findings and rejected lines cannot go to the events topic: they would be read again for ever.");
    }
}
