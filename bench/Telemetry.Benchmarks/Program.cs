using System.Runtime.InteropServices;
using Telemetry.Benchmarks;
using Telemetry.Formats.Csv;

var benchmarks = new Dictionary<string, Action>
{
    ["accuracy"] = Accuracy.Run,
    ["hot-path"] = HotPath.Run,
    ["whole-process"] = WholeProcess.BesideClickHouse,
    ["baseline"] = WholeProcess.BesideBaseline,
    ["small-log"] = WholeProcess.SmallLog,
    ["growth"] = WholeProcess.Growth,
    ["territories"] = WholeProcess.ManyTerritories,
    ["kafka"] = KafkaRates.Run,
    ["footprint"] = Footprint.Run,
    ["start-up"] = StartUp.Run,
    ["console"] = ConsoleAnswers.Run,
    ["live"] = LiveLatency.Run,
    ["outage"] = LiveLatency.Outage,
};
if (args.Except(benchmarks.Keys).Any())
{
    Console.Error.WriteLine($"Name any of: {string.Join(' ', benchmarks.Keys)}");
    return 2;
}

var processor = File.Exists("/proc/cpuinfo")
    ? File.ReadLines("/proc/cpuinfo").FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal))?.Split(": ")[^1]
    : null;
Console.WriteLine($"{processor ?? RuntimeInformation.ProcessArchitecture.ToString()}, {Environment.ProcessorCount} cores, "
    + $"{RuntimeInformation.FrameworkDescription}, {ByteScanner.Widest}");
foreach (var name in args.Length > 0 ? args : [.. benchmarks.Keys])
{
    Console.WriteLine($"\n{name}");
    benchmarks[name]();
}

return 0;
