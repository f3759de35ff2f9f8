using System.CommandLine;
using Telemetry.Cli.Arguments;
using Telemetry.Cli.Output;
using Telemetry.Formats;
using Telemetry.Formats.Logs;
using Telemetry.Formats.Territories;
using Telemetry.Formats.Timestamps;
using Telemetry.Storage;
using Telemetry.Storage.Connections;
using Telemetry.Streaming.Kafka;

namespace Telemetry.Cli.Commands;

/// <summary>Options that mean the same to several commands.</summary>
internal static class CommonOptions
{
    public static Argument<string[]> Files { get; } =
        new("FILE") { Arity = ArgumentArity.OneOrMore, Description = "Logs, folders of logs, or - for standard input." };

    public static Option<string> Territory { get; } = Settings.Option("--territory", "PATH", "A territory file, or a folder of them.");

    public static Option<string> Store { get; } =
        Settings.Option("--store", "STORE", "A folder for embedded ClickHouse, or a server as http(s)://host:port/database.");

    public static Option<string> Cluster { get; } =
        Settings.Option("--cluster", "NAME", "Replicate a new store over this ClickHouse cluster.");

    public static Option<string> Kafka { get; } = Settings.Option("--kafka", "BROKERS", "Kafka brokers, as host:port,host:port.");

    public static Option<string> EventsTopic { get; } = Settings.Option("--events-topic", "TOPIC", "The default is signal.events.");

    public static Option<string> TimeZone { get; } =
        Settings.Option("--timezone", "ZONE", "For times with no offset, where no territory names a zone. Like America/Chicago.");

    public static string? ReadTimeZone(Settings settings) => settings.Text(TimeZone) is not { } zone ? null
        : LocalClock.IsZone(zone) ? zone
        : throw new SigtelException($"--timezone {TextFile.Quote(zone)} is not a time zone. {LocalClock.Remedy(zone)}");

    public static LogSet OpenLogs(Settings settings, Railroad railroad, string[]? files = null)
    {
        files ??= settings.Get(Files);
        if (Array.Find(files, file => file.StartsWith("--", StringComparison.Ordinal) && !Path.Exists(file)) is { } option)
            throw new SigtelException($"There is no option {option}. See sigtel --help.");
        return LogSet.Open(files, Console.OpenStandardInput, railroad, Messages.ReadingLog, LogOptions.Read(settings));
    }

    public static Railroad ReadRailroad(Settings settings) => LoadTerritories(settings.Required(Territory)).OrThrow();

    public static LoadedTerritories LoadTerritories(string path)
    {
        var loaded = TerritoryFiles.Load(path);
        foreach (var assumption in loaded.Assumptions) Messages.Warn(assumption);
        return loaded;
    }

    public static KafkaOptions ReadKafka(Settings settings)
    {
        var options = new KafkaOptions(settings.Required(Kafka)) { Client = settings.KafkaClientSettings() };
        return options with { EventsTopic = settings.Text(EventsTopic) ?? options.EventsTopic };
    }

    public static StoreAddress ReadStore(Settings settings, string? usual = null) => new(
        settings.Text(Store) ?? usual ?? settings.Required(Store),
        settings.Lookup(Settings.StoreUser),
        settings.Lookup(Settings.StorePassword),
        settings.Text(Cluster));

    public static Task<Store> OpenStoreAsync(Settings settings, bool create, CancellationToken cancel) =>
        Storage.Store.OpenAsync(ReadStore(settings), create, Messages.Say, cancel);
}
