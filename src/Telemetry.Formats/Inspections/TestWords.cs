using System.Text.RegularExpressions;
using Telemetry.Model.Regulation;

namespace Telemetry.Formats.Inspections;

/// <summary>The ways in which people write a test and its result.</summary>
internal static partial class TestWords
{
    private static readonly Dictionary<string, RequiredTest> Tests = new(RequiredTest.All.ToDictionary(test => Plain(test.Name)))
    {
        ["timers"] = RequiredTest.Timer,
        ["time release"] = RequiredTest.Timer,
        ["timing relay"] = RequiredTest.Timer,
        ["timing device"] = RequiredTest.Timer,
        ["obstruction"] = RequiredTest.SwitchObstruction,
        ["movable bridge locking"] = RequiredTest.BridgeLocking,
        ["gaging"] = RequiredTest.RoadwayGaging,
        ["after trip"] = RequiredTest.Daily,
        ["daily or after trip"] = RequiredTest.Daily,
        ["relays"] = RequiredTest.Relay,
        ["pneumatic"] = RequiredTest.Pneumatic,
    };

    private static readonly Dictionary<string, TestResult> Results = new(Enum.GetValues<TestResult>().ToDictionary(result => result.Word()))
    {
        ["passed"] = TestResult.Pass,
        ["ok"] = TestResult.Pass,
        ["satisfactory"] = TestResult.Pass,
        ["complies"] = TestResult.Pass,
        ["adjusted"] = TestResult.Pass,
        ["repaired"] = TestResult.Pass,
        ["failed"] = TestResult.Fail,
        ["unsatisfactory"] = TestResult.Fail,
        ["defective"] = TestResult.Fail,
    };

    /// <summary>By name, section or defect code. A section of several tests gives them all, the most frequent first.</summary>
    public static List<RequiredTest> TestsNamed(string text)
    {
        var cited = Citation().Match(text);
        if (Tests.TryGetValue(Plain(cited.Success ? text.Remove(cited.Index, cited.Length) : text), out var named)) return [named];
        if (!cited.Success) return [];

        var section = $"236.{cited.Groups["section"].Value}";
        var code = cited.Groups["defect"].Success ? $"236-0{cited.Groups["section"].Value}-{cited.Groups["defect"].Value}" : null;
        return [.. RequiredTest.All.Where(test => code is null
            ? test.Lapsed.Section == section && test != RequiredTest.PeriodicInLieu
            : test.Basis.Any(basis => basis.DefectCode == code)).OrderBy(test => test.Interval.After(DateOnly.MinValue))];
    }

    public static TestResult? ResultNamed(string text) => Results.TryGetValue(Plain(text), out var result) ? result : null;

    /// <summary>Lower case, with single spaces for all punctuation, and without a closing "test".</summary>
    private static string Plain(string text) =>
        Punctuation().Replace(text.ToLowerInvariant(), " ").Trim() is var plain && plain.EndsWith(" test", StringComparison.Ordinal)
            ? plain[..^" test".Length]
            : plain;

    [GeneratedRegex(@"[^\p{L}\p{N}]+")]
    private static partial Regex Punctuation();

    [GeneratedRegex(@"(?<![0-9])(?:236[-., ]0?|0)(?<section>[0-9]{3})(?:[-. ](?<defect>[0-9]{2}))?(?![0-9])")]
    private static partial Regex Citation();
}
