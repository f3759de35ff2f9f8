using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace Telemetry.TestServers;

/// <summary>Waits for what must come. The limits only turn a hang into a failure; they measure nothing.</summary>
internal static class Until
{
    public static void True(Func<bool> condition, string what, int seconds = 90) =>
        Passes(
            () => _ = condition() ? 0 : throw new TimeoutException($"Gave up waiting for {what}."), error => error is TimeoutException,
            seconds, longestPause: 200);

    /// <summary>Tries until an action stops failing in the way expected, and otherwise throws its last failure.</summary>
    /// <param name="longestPause">In milliseconds. Most tries cost a query, and asking often would starve what is awaited.</param>
    public static void Passes(Action action, Func<Exception, bool> isExpected, int seconds = 90, int longestPause = 1200)
    {
        for (var waited = Stopwatch.StartNew(); ; Thread.Sleep(Math.Min(longestPause, 100 + ((int)waited.ElapsedMilliseconds / 3))))
        {
            try
            {
                action();
                return;
            }
            catch (Exception e) when (isExpected(e) && waited.Elapsed.TotalSeconds < seconds)
            {
                // Not yet.
            }
        }
    }
}

internal static class Ports
{
    private static int _last = 20_000 + (Environment.ProcessId % 100 * 100);

    /// <summary>Below the range of outgoing connections, so that none takes it while its server is down.</summary>
    public static int Free()
    {
        while (true)
        {
            var port = Interlocked.Increment(ref _last);
            if (!IsOpen(port)) return port;
        }
    }

    public static bool IsOpen(int port)
    {
        try
        {
            using var client = new TcpClient();
            client.Connect(IPAddress.Loopback, port);
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }
}
