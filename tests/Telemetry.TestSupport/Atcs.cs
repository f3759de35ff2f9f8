namespace Telemetry.Tests;

/// <summary>Writes what ATCS Monitor logs.</summary>
internal static class Atcs
{
    public static string Frame(int second, int seq, string ones, string type = "9.2.11 CODELINE_INDICATION_MSG") =>
        $"Wayside MCP: 71250010010202 (Cañon)\r\n\r\n2026/03/02 12:00:{second:00}\r\nFrame=38 SSeq={seq} Rseq=0\r\nNumber={type}\r\n"
        + $"Mnemonics={ones}\r\n23 38 06    MCP: \u00C7 \rCE D9\r\n______\r\nReplay=2026/03/02 12:00:{second:00} 233806\r\n";
}
