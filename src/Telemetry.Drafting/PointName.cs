using System.Text.RegularExpressions;

namespace Telemetry.Drafting;

internal enum Role
{
    /// <summary>1 is clear.</summary>
    TrackRelay,

    /// <summary>1 is occupied.</summary>
    TrackIndication,

    /// <summary>An approach or block that a code line indicates. 1 is occupied.</summary>
    BlockIndication,
    Normal,
    Reverse,
    Lock,
    Home,
    Distant,
    CallOn,
    Green,
    Yellow,
    Red,

    /// <summary>1 is any aspect but stop.</summary>
    Proceed,

    /// <summary>1 is stop.</summary>
    Stop,
    Bridge,
    Detector,
}

/// <summary>What a point is by the naming customs of North American circuit plans and code lines. docs/draft.md lists them.</summary>
/// <param name="Stem">The part that names the track, switch or signal.</param>
/// <param name="Doubt">Why the name alone does not settle it.</param>
internal sealed record PointName(string Name, Role Role, string Stem, string? Doubt = null)
{
    private const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture | RegexOptions.IgnorePatternWhitespace;

    /// <summary>
    /// The likeliest meaning comes first. One that only completes another, as a distant relay does a home relay, holds only if
    /// that other is there: 2EBR is a call-on beside 2EHR, and nothing alone.
    /// </summary>
    public static IEnumerable<PointName> Meanings(string name)
    {
        // A territory cannot spell a name that holds both kinds of quote, or has a blank at either end.
        if ((name.Contains('"') && name.Contains('\'')) || name.Trim() != name) yield break;
        foreach (var (pattern, role, doubt) in Customs)
        {
            if (pattern.Match(name) is { Success: true } match)
                yield return new PointName(name, role, match.Groups["stem"].Value.TrimEnd(' ', '_', '-', '.'), doubt);
        }
    }

    private static readonly (Regex Pattern, Role Role, string? Doubt)[] Customs =
    [
        (Custom("N_?W(P+|C|CP|K)R | NW(P|C|K) | NKR"), Role.Normal, null),
        (Custom("R_?W(P+|C|CP|K)R | RW(P|C|K) | RKR"), Role.Reverse, null),
        (Custom("P*S?R", stem: "(?!.*(TEST|START|RESET|LIGHT|BATT?|HEAT|MO|CN|ME)T?[ _-]?P*S?R$).*T"), Role.TrackRelay, null),
        (Custom("K", stem: "(?!.*(TEST|LIGHT|FAULT|BATT?|HEAT|MAINT|OUT)K$).*T"), Role.TrackIndication, null),
        (Custom("K", stem: @"(.*[ _.-])?X?\d*[A-D]?[EWNSLR]A | (.*[ _.-])?X?(\d+|[A-D])[OB] | B | \d+A"), Role.BlockIndication, null),
        (Custom("K", stem: "O"), Role.BlockIndication, "OK may also mean that something is healthy."),
        (Custom("P*", stem: @"\d+[A-Z]?T"), Role.TrackRelay, "The name does not say whether 1 is clear or occupied."),
        (Custom("HP*R"), Role.Home, null),
        (Custom("DP*R"), Role.Distant, null),
        (Custom("(B|CO)P*R"), Role.CallOn, null),
        (Custom("GE[CKP]?R | DGPR"), Role.Green, null),
        (Custom("YE[CKP]?R | [HY]GPR"), Role.Yellow, null),
        (Custom("RE[CKP]?R"), Role.Red, null),
        (Custom("RGPR"), Role.Stop, null),
        (Custom("GK"), Role.Proceed, null),
        (Custom("(W|E|U)?L(P|S|Z)?[RK]"), Role.Lock, null),
        (Custom("P*[RK]?", stem: @"\d*(BR?L|RL|SL) | .*(BRIDGE|BRDG|SPAN|RAIL[ _-]?LOCK|WEDGE).*"), Role.Bridge, null),
        (Custom("P*[RK]?", stem: @"\d*[EWNS]?(SF|SD|DED|HWD)\d* | .*(SLIDE|FENCE|DRAG|HIGH[ _-]?WATER).*"), Role.Detector, null),
    ];

    private static Regex Custom(string ending, string stem = ".*?") =>
        new($"^(?<stem>{stem})[ _-]?({ending})$", Options | RegexOptions.CultureInvariant);
}
