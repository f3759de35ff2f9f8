using System.CommandLine;
using Telemetry.Formats;
using Telemetry.Storage;

namespace Telemetry.Cli;

/// <summary>Options that mean the same to several commands.</summary>
internal static class CommonOptions
{
    public static Argument<string[]> Files { get; } =
        new("FILE") { Arity = ArgumentArity.OneOrMore, Description = "Logs, folders of logs, or - for standard input." };

    public static Option<string> Territory { get; } = Settings.Option("--territory", "PATH", "A territory file, or a folder of them.");

    public static Option<string> Store { get; } = Settings.Option("--store", "STORE", "The folder of an embedded ClickHouse store.");

    public static Option<string> TimeZone { get; } =
        Settings.Option("--timezone", "ZONE", "For times with no offset, where no territory names a zone. Like America/Chicago.");

    public static string? ReadTimeZone(Settings settings) => settings.Text(TimeZone) is not { } zone ? null
        : LocalClock.IsZone(zone) ? zone
        : throw new SigtelException($"--timezone {TextFile.Quote(zone)} is not a time zone. {LocalClock.Remedy(zone)}");

    public static LogSet OpenLogs(Settings settings, Railroad railroad, IReadingLog log)
    {
        var files = settings.Get(Files);
        if (Array.Find(files, file => file.StartsWith("--", StringComparison.Ordinal) && !Path.Exists(file)) is { } option)
            throw new SigtelException($"There is no option {option}. See sigtel --help.");
        return LogSet.Open(files, Console.OpenStandardInput, railroad, log);
    }

    public static Task<Store> OpenStoreAsync(Settings settings, bool create, CancellationToken cancel) =>
        Storage.Store.OpenAsync(settings.Required(Store), create, Messages.Say, cancel);
}
