using Telemetry.Formats;
using Telemetry.Formats.Csv;
using Telemetry.Formats.Events;
using Telemetry.Formats.Territories;

namespace Telemetry.Streaming.Batch;

/// <summary>
/// A short run is mostly the runtime preparing code on first use. So a spare core judges a toy log, and throws the answer away,
/// while the first is still reading options and files.
/// </summary>
internal static class WarmUp
{
    private const string Territory = """
        territory: t
        sites:
          - id: W
            kind: controlled-point
            heartbeat: 5m
            tracks: [{id: A, clear: ATR, entry: true}, {id: B, clear: BTR}]
            switches: [{id: S, kind: power, track: B, normal: NWPR, reverse: RWPR, unlocked: LR}]
            signals:
              - id: E
                aspects: {clear: HR and DR, approach: HR}
                approach: [A]
                time_locking: 3m
                routes: [{id: main, switches: {S: normal}, tracks: [B]}]
        """;

    private static ReadOnlySpan<byte> Log => "1000,W,ATR,0,1\n1000,W,BTR,1,1\n2000,W,ATR,1,2\n3000,W,ATR,0,3\n9000,W,X,1,4\n"u8;

    public static void Start()
    {
        if (Environment.ProcessorCount > 1) new Thread(() => Run()) { IsBackground = true }.Start();
    }

    public static List<Finding> Run()
    {
        var (railroad, names) = (TerritoryFiles.Parse(("t", Territory)).OrThrow(), new NameTable());
        using var findings = new FindingSpool(16);
        var lanes = new Lanes(names, railroad, new SpooledVerdicts(findings, null), stored: null);
        var intake = new EventIntake(names, railroad, null, lanes, QuietLog.Instance);
        new CsvParser(intake, CsvLayout.Headerless).Parse(Log);
        intake.Flush();
        lanes.Finish();
        return [.. findings.InOrder()];
    }
}
