using System.CommandLine;
using Telemetry.Cli.Arguments;
using Telemetry.Cli.Output;
using Telemetry.Storage;
using Telemetry.Storage.Queries;

namespace Telemetry.Cli.Commands;

internal static class QueryCommand
{
    private static readonly Argument<string> Sql =
        new("SQL") { Description = "One statement over the views events, findings, route_releases and switch_throws." };

    private static readonly Option<string> Format =
        Settings.Option<QueryFormat>("--format", "How to print the result. The default is a table.");

    public static Command Create() =>
        Settings.Run(new Command("query", "Run read-only SQL on a store.") { Sql, CommonOptions.Store, Format }, RunAsync);

    private static async Task<ExitStatus> RunAsync(Settings settings, CancellationToken cancel)
    {
        var format = settings.Choice<QueryFormat>(Format) ?? default;
        if (format is QueryFormat.Arrow or QueryFormat.Parquet && !Console.IsOutputRedirected)
            throw new SigtelException($"{format} is binary. Send it to a file, as in: > result.{format.Word()}");

        using var store = await CommonOptions.OpenStoreAsync(settings, create: false, cancel);
        await using var standardOutput = new BufferedStream(Lines.Open());
        await using Stream output = format == QueryFormat.Csv ? new SpreadsheetSafeStream(standardOutput) : standardOutput;
        await store.QueryAsync(settings.Get(Sql), format, output, cancel);
        return ExitStatus.Done;
    }
}
