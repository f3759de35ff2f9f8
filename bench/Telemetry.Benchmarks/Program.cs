using System.Runtime.InteropServices;
using Telemetry.Benchmarks;

var benchmarks = new Dictionary<string, Func<Task>>
{
    ["hot-path"] = HotPath.RunAsync,
    ["whole-process"] = WholeProcess.RunAsync,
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
    + $"{RuntimeInformation.FrameworkDescription}, {Telemetry.Formats.ByteScanner.Widest}");
foreach (var name in args.Length > 0 ? args : [.. benchmarks.Keys])
{
    Console.WriteLine($"\n{name}");
    await benchmarks[name]();
}

return 0;
