namespace Telemetry.Tests;

/// <summary>A service in the tests' own process, for a test that neither kills nor freezes it. It listens as any other does.</summary>
internal sealed class HostedService : Service
{
    private readonly CancellationTokenSource _stop = new();
    private readonly HostedCommand _serve;

    public HostedService(IEnumerable<string> options, string? url = null) : base(url) =>
        _serve = new HostedCommand(["serve", "--urls", Url, .. options], _stop.Token);

    public override string Log => _serve.Errors;

    public override bool HasExited => _serve.Status.IsCompleted;

    public override int Stop()
    {
        _stop.Cancel();
        Until.True(() => HasExited, "the service to stop");
        return _serve.Status.Result;
    }

    public override void Dispose()
    {
        if (!HasExited) Stop();
        _stop.Dispose();
        base.Dispose();
    }
}
