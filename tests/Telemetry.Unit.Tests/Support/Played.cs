using System.Globalization;
using Telemetry.Reports.Replay;
using Telemetry.Storage.History;

namespace Telemetry.Tests;

/// <summary>Replays some changes at the mill, from rest and with no store. "12.5 CP/1TR=0 1LR=1" is one frame at 12.5 s.</summary>
internal static class Played
{
    public const long Zero = Times.Day;

    private const string Rest = "-60 CP/POR=1 ATR=1 1TR=1 MTR=1 1TBK=0 1NWPR=1 1RWPR=0 1LR=0 1MOTOR=1 1BK=0 GECR=0 YECR=0 RECR=1 2EFL=0; "
        + "-60 MP4/BTR=1 CTR=1 NWPR=1 RWPR=0 GECR=0 YECR=0 HR=0 DR=0; ";

    /// <summary>The first minute.</summary>
    public static Replayed At(string site, string steps, Finding? finding = null, Railroad? railroad = null)
    {
        List<Finding> findings = finding is null ? [] : [finding];
        var scene = new Scene((railroad ?? Mill.Railroad).Territories[0], site, findings);
        var recording = new Recording([], [.. (Rest + steps).Split("; ", StringSplitOptions.RemoveEmptyEntries).SelectMany(Frame)], []);
        return new Replayed(scene, new Playback(scene, recording, [], Zero, Zero + Times.Minute), findings, [], CutShort: false);
    }

    /// <summary>Like "0 clear, 12.5 occupied", with "-" for unknown.</summary>
    public static string History(this Replayed replay, string id) => string.Join(", ", replay.Playback.Elements
        .Single(element => element.Key.Id == id).Value.GroupBy(change => change.Time.Ms, (_, same) => same.Last())
        .Select(change => FormattableString.Invariant($"{Times.Seconds(change.Time - Zero)} {change.Value ?? "-"}")));

    private static IEnumerable<Evidence> Frame(string step)
    {
        var words = step.Split(' ', '/');
        var time = Zero + (long)(double.Parse(words[0], CultureInfo.InvariantCulture) * Times.Second);
        return words[2..].Select(change => change.Split('=')).Select(change => new Evidence(time, words[1], change[0], change[1], null));
    }
}
