using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Telemetry.Storage.Connections;

namespace Telemetry.Storage.Embedded;

/// <summary>
/// The runtime suspends its threads with SIGRTMIN. ClickHouse takes that signal for its stack_trace table as it starts, even with
/// its handlers turned off. Its handler allocates, and writes to a pipe that nobody reads, so in time it freezes the process.
/// </summary>
internal static partial class SuspensionSignal
{
    private static readonly Lock Changing = new();

    /// <summary>The address of the signal's handler.</summary>
    public static nint Handler => Read()[0];

    /// <summary>Makes a call that may replace the runtime's handler, and puts that back.</summary>
    public static T Preserve<T>(Func<T> call)
    {
        lock (Changing)
        {
            var runtimes = Read();
            try
            {
                return call();
            }
            finally
            {
                Require(Sigaction(FirstRealTimeSignal(), in runtimes, out _));
            }
        }
    }

    private static SignalAction Read()
    {
        Require(Sigaction(FirstRealTimeSignal(), in Unsafe.NullRef<SignalAction>(), out var current));
        return current;
    }

    private static void Require(int result)
    {
        if (result != 0) throw new StoreException($"cannot keep the runtime's signal handler: {Marshal.GetLastPInvokeErrorMessage()}");
    }

    [LibraryImport("libc", EntryPoint = "__libc_current_sigrtmin")]
    private static partial int FirstRealTimeSignal();

    [LibraryImport("libc", EntryPoint = "sigaction", SetLastError = true)]
    private static partial int Sigaction(int signal, in SignalAction wanted, out SignalAction previous);

    /// <summary>Room for struct sigaction, which begins with the handler.</summary>
    [InlineArray(32)]
    private struct SignalAction
    {
        private nint _first;
    }
}
