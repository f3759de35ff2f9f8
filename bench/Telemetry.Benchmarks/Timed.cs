using System.Diagnostics;

namespace Telemetry.Benchmarks;

/// <summary>A process, from its start to its exit.</summary>
/// <param name="Peak">Its greatest resident memory, in bytes.</param>
internal sealed record Timed(string Output, double Seconds, long Peak)
{
    public static Timed Run(params string[] command)
    {
        var start = Stopwatch.GetTimestamp();
        using var process =
            Process.Start(new ProcessStartInfo(command[0], command[1..]) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        var (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        var peak = 0L;
        while (!process.WaitForExit(50)) peak = Math.Max(peak, PeakSoFar(process));
        var seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        return process.ExitCode == 0 ? new Timed(output.Result, seconds, peak) : throw new InvalidOperationException(errors.Result);
    }

    /// <summary>The kernel's high-water mark, which goes with the process.</summary>
    private static long PeakSoFar(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            return 0;
        }
    }
}
