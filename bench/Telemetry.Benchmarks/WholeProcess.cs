using System.Diagnostics;

namespace Telemetry.Benchmarks;

/// <summary>bin/sigtel on time-ordered files of two lengths: its rate from start to exit, and its peak resident memory.</summary>
internal static class WholeProcess
{
    public static async Task RunAsync()
    {
        foreach (var events in new[] { 10_000_000, 100_000_000 })
        {
            var folder = Directory.CreateTempSubdirectory("sigtel-bench-");
            try
            {
                await RunAsync(events, folder.FullName);
            }
            finally
            {
                folder.Delete(recursive: true);
            }
        }
    }

    private static async Task RunAsync(long events, string folder)
    {
        var railway = Traffic.Of(events);
        (var log, var territories, events) = await Traffic.WriteAsync(railway, folder);
        var store = Path.Join(folder, "store");

        foreach (var extra in new string[][] { [], ["--store", store] })
        {
            var (output, elapsed, peak) = await AnalyzeAsync(["analyze", log, "--territory", territories, "--format", "jsonl", .. extra]);
            Traffic.RequireAllFound(railway.Faults, output);
            Console.WriteLine($"{events,11:N0} events  {$"analyze {extra.FirstOrDefault()}",-16} {elapsed.TotalSeconds,6:F1} s  "
                + $"{events / elapsed.TotalSeconds / 1e6,5:F2} M events/s  peak {peak >> 20,5} MB");
        }
    }

    public static async Task<(string Output, TimeSpan Elapsed, long Peak)> AnalyzeAsync(string[] arguments)
    {
        var start = Stopwatch.GetTimestamp();
        using var process =
            Process.Start(new ProcessStartInfo("bin/sigtel", arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        var (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        var peak = 0L;
        while (!process.WaitForExit(20)) peak = Math.Max(peak, PeakSoFar(process));
        var elapsed = Stopwatch.GetElapsedTime(start);
        return process.ExitCode == 0 ? (await output, elapsed, peak) : throw new InvalidOperationException(await errors);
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
