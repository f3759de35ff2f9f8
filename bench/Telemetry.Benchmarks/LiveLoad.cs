using System.Globalization;
using System.Text;
using Telemetry.Simulation;
using Telemetry.Simulation.Options;

namespace Telemetry.Benchmarks;

/// <summary>
/// 100,000 events a second over 500 territories, stamped with the time at which they are sent. No railway is that busy, so the
/// load is idle switches locking and unlocking, which the rules must all look at. Now and then a train loses shunt.
/// </summary>
internal sealed class LiveLoad
{
    public const int Rate = 100_000;
    public const int Ticks = 20;

    private const int PerRecord = Rate / Ticks / Traffic.Territories;

    // W1's approach is occupied, then clear, then occupied again, once in each territory every ten seconds.
    private const int Cycle = 10 * Ticks;

    private static readonly string[] Sites = ["W1", "E1", "W2", "E2"];

    private readonly long[,] _seq = new long[Traffic.Territories, Sites.Length];
    private int _tick;

    public LiveLoad(string folder)
    {
        Directory.CreateDirectory(folder);
        foreach (var (name, yaml) in new Railway(new SimulationOptions { Territories = Traffic.Territories }).Territories)
            File.WriteAllText(Path.Join(folder, $"{name}.yaml"), yaml);
    }

    public long Events { get; private set; }

    public long Losses { get; private set; }

    /// <summary>Sends one record for each territory, twenty times a second.</summary>
    public void Run(TimeSpan length, Action<string, string> send)
    {
        var started = DateTimeOffset.UtcNow;
        for (var tick = 0; tick < length.TotalSeconds * Ticks; tick++, _tick++)
        {
            if (started.AddSeconds((double)tick / Ticks) - DateTimeOffset.UtcNow is { Ticks: > 0 } wait) Thread.Sleep(wait);
            var now = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();
            for (var territory = 0; territory < Traffic.Territories; territory++) send($"line-{territory + 1}", Record(territory, now));
        }
    }

    private string Record(int territory, long now)
    {
        var text = new StringBuilder(PerRecord * 48);
        void Add(int site, string point, long value) =>
            text.Append(CultureInfo.InvariantCulture, $"{now},L{territory + 1}-{Sites[site]},{point},{value},{_seq[territory, site]++}\n");

        var phase = (_tick + territory) % Cycle;
        if (phase is 0 or 20 or 40 or 60) Add(0, "ATR", phase / 20 % 2);
        if (phase == 40 && _tick >= 40) Losses++;
        for (var count = phase is 0 or 20 or 40 or 60 ? 1 : 0; count < PerRecord; count++)
            Add(count % Sites.Length, "1LR", _seq[territory, count % Sites.Length] % 2);
        Events += PerRecord;
        return text.ToString();
    }
}
