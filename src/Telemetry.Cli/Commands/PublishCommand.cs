using System.CommandLine;
using Telemetry.Cli.Arguments;
using Telemetry.Cli.Output;
using Telemetry.Streaming.Batch;
using Telemetry.Streaming.Kafka;

namespace Telemetry.Cli.Commands;

internal static class PublishCommand
{
    public static Command Create() => Settings.Run(
        new Command("publish", "Send recorded logs to the events topic.")
        {
            CommonOptions.Files, CommonOptions.Territory, CommonOptions.Kafka, CommonOptions.EventsTopic,
        }.WithLogOptions(),
        RunAsync);

    private static async Task<ExitStatus> RunAsync(Settings settings, CancellationToken cancel)
    {
        var (railroad, timeZone) = (CommonOptions.ReadRailroad(settings), CommonOptions.ReadTimeZone(settings));
        using var logs = CommonOptions.OpenLogs(settings, railroad);
        using var producer = new KafkaProducer(CommonOptions.ReadKafka(settings));
        var read = await Messages.WithProgressAsync(
            progress => new Publishing(railroad, producer, cancel).RunAsync(logs, timeZone, Messages.ReadingLog, progress));

        Messages.Say($"{Words.Counted(read.Accepted, "event")} published to {producer.Options.EventsTopic}, "
            + $"{Words.Counted(read.Rejected, "line")} rejected.");
        return read.Rejected > 0 ? ExitStatus.LinesRejected : ExitStatus.Done;
    }
}
