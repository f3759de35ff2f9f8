using System.Diagnostics;

namespace Telemetry.Tests;

/// <summary>Other people's programs, which tests/tools.sh installs.</summary>
internal static class Tools
{
    public static string Find(params string[] names)
    {
        string[] folders = [Repo.At("artifacts/tools/usr/bin"), .. Environment.GetEnvironmentVariable("PATH")!.Split(Path.PathSeparator)];
        return folders.SelectMany(_ => names, Path.Join).FirstOrDefault(File.Exists)
            ?? throw new FileNotFoundException($"{names[0]} is not installed. Run tests/tools.sh.");
    }

    public static Outcome Run(string name, string[] arguments, string input = "")
    {
        ProcessStartInfo start = Sigtel.StartInfo(arguments);
        start.FileName = Find(name);
        return Sigtel.Run(start, input);
    }
}
