using System.CommandLine;
using Telemetry.Cli.Arguments;
using Telemetry.Cli.Commands;
using Telemetry.Cli.Output;

namespace Telemetry.Cli;

/// <summary>Runs the command that the arguments name, and turns whatever goes wrong into a message and an exit status.</summary>
internal static class CommandLine
{
    private static readonly RootCommand Root = new(
        "Finds loss of shunt, false proceeds and early route release in railway signal telemetry.")
    {
        Settings.FileOption,
        AnalyzeCommand.Create(),
        ServeCommand.Create(),
        PublishCommand.Create(),
        ReprocessCommand.Create(),
        PrepareCommand.Create(),
        DraftCommand.Create(),
        CheckCommand.Create(),
        TestCommand.Create(),
        QueryCommand.Create(),
        ReportCommand.Create(),
        TokenCommand.Create(),
        RulesCommand.Create(),
        InspectionsCommand.Create(),
        SimulateCommand.Create(),
        CompletionCommand.Create(),
    };

    public static async Task<int> RunAsync(string[] args, CancellationToken cancel)
    {
        // A file's name may begin with '@'.
        var parsed = Root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
        {
            if (args.Length == 0) Root.Parse("--help").Invoke(new InvocationConfiguration { Output = Console.Error });
            else Messages.Error($"{string.Join(' ', parsed.Errors.Select(error => error.Message))} See sigtel --help.");
            return (int)ExitStatus.CouldNotRun;
        }

        try
        {
            // On SIGTERM or Ctrl+C, the service needs time to drain.
            var grace = TimeSpan.FromSeconds(parsed.CommandResult.Command.Name == ServeCommand.Name ? 45 : 2);
            return await parsed.InvokeAsync(
                new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = grace }, cancel);
        }
        catch (OperationCanceledException)
        {
            Messages.Error("Interrupted.");
        }
        catch (Exception e) when (e is SigtelException or IOException or UnauthorizedAccessException)
        {
            Messages.Error(e.Message);
        }
        catch (Exception e)
        {
            Messages.Error(Environment.GetEnvironmentVariable("SIGTEL_DEBUG") is null
                ? $"This is a fault in sigtel: {e.Message} Please report it, with the output that SIGTEL_DEBUG=1 gives."
                : e.ToString());
        }

        return (int)ExitStatus.CouldNotRun;
    }
}
