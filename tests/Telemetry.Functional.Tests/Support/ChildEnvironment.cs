using System.Runtime.CompilerServices;

namespace Telemetry.Tests;

/// <summary>Makes the hundreds of short processes that the tests start cheaper. tests/install.sh runs sigtel with none of this.</summary>
internal static class ChildEnvironment
{
    private const string Memory = "/dev/shm";
    private const long RoomNeeded = 4L << 30;

    [ModuleInitializer]
    internal static void Set()
    {
        // They end before optimizing their code could pay. The runtime reads these numbers as hexadecimal.
        Environment.SetEnvironmentVariable("DOTNET_TC_CallCountThreshold", "FFFF");
        Environment.SetEnvironmentVariable("DOTNET_TC_CallCountingDelayMs", "3E8");
        Environment.SetEnvironmentVariable("DOTNET_EnableWriteXorExecute", "0");
        Environment.SetEnvironmentVariable("DOTNET_EnableDiagnostics", "0");

        // An idle thread that spins takes the processor from another test.
        Environment.SetEnvironmentVariable("DOTNET_ThreadPool_UnfairSemaphoreSpinLimit", "0");

        // Stores sync every write. No test cuts the power, so memory keeps their files as well as a disk does.
        if (Environment.GetEnvironmentVariable("TMPDIR") is null && Directory.Exists(Memory)
            && new DriveInfo(Memory).AvailableFreeSpace > RoomNeeded)
        {
            Environment.SetEnvironmentVariable("TMPDIR", Memory);
        }
    }
}
