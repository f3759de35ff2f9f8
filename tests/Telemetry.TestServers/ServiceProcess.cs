using System.Collections.Concurrent;
using System.Diagnostics;

namespace Telemetry.TestServers;

/// <summary>A service in a process of its own, which can be frozen, killed and measured.</summary>
internal sealed class ServiceProcess : Service
{
    private readonly Process _process;
    private readonly ConcurrentQueue<string> _log = [];

    public ServiceProcess(
        string program, IEnumerable<string> options, KafkaCluster? kafka = null, Dictionary<string, string>? variables = null,
        string? url = null) : base(url)
    {
        var start = new ProcessStartInfo(program, ["serve", "--urls", Url, .. options, .. kafka?.ServeOptions ?? []])
        {
            RedirectStandardError = true,
        };
        foreach (var (name, value) in variables ?? []) start.Environment[name] = value;
        if (kafka is not null)
        {
            start.Environment["SIGTEL_KAFKA_CLIENT_SESSION_TIMEOUT_MS"] = kafka.SessionTimeout;
            start.Environment["SIGTEL_KAFKA_CLIENT_HEARTBEAT_INTERVAL_MS"] = "300";
        }

        _process = Process.Start(start)!;
        _process.ErrorDataReceived += (_, line) => _log.Enqueue(line.Data ?? "");
        _process.BeginErrorReadLine();
    }

    public override string Log => string.Join('\n', _log);

    public override bool HasExited => _process.HasExited;

    public long ResidentBytes()
    {
        _process.Refresh();
        return _process.WorkingSet64;
    }

    public long PeakBytes()
    {
        _process.Refresh();
        return _process.PeakWorkingSet64;
    }

    public TimeSpan ProcessorTime()
    {
        _process.Refresh();
        return _process.TotalProcessorTime;
    }

    public void Signal(string name) => Process.Start("sh", ["-c", $"kill -{name} {_process.Id}"]).WaitForExit();

    public override int Stop()
    {
        Signal("TERM");
        if (!_process.WaitForExit(TimeSpan.FromSeconds(90))) throw new TimeoutException($"The service did not stop:\n{Log}");
        _process.WaitForExit();
        return _process.ExitCode;
    }

    /// <summary>kill -9.</summary>
    public void Kill()
    {
        _process.Kill();
        _process.WaitForExit();
    }

    public override void Dispose()
    {
        Kill();
        base.Dispose();
    }
}
