namespace Telemetry.Cli.Arguments;

internal enum ExitStatus
{
    Done = 0,
    FailOnMet = 1,
    CouldNotRun = 2,
    LinesRejected = 3,
}
