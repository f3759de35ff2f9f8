using Telemetry.Cli;
using Telemetry.Streaming.Batch;

if (args is ["analyze", ..]) WarmUp.Start();
return await CommandLine.RunAsync(args, CancellationToken.None);
