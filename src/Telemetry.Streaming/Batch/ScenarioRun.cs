using System.Text;
using Telemetry.Formats;
using Telemetry.Formats.Events;
using Telemetry.Formats.Scenarios;
using Telemetry.Formats.Timestamps;

namespace Telemetry.Streaming.Batch;

/// <summary>How a scenario came out. It is judged by the same engine as a log.</summary>
internal sealed record ScenarioRun(List<Expectation> Missing, List<Finding> Unexpected)
{
    /// <summary>When every scenario begins: 2000-01-01.</summary>
    public const long Zero = 946_684_800_000;

    public bool Passed => Missing.Count + Unexpected.Count == 0;

    public static ScenarioRun Of(TestScenario scenario)
    {
        var names = new NameTable();
        using var findings = new FindingSpool(1 << 14);
        var lanes = new Lanes(names, scenario.Railroad, new SpooledVerdicts(findings), stored: null);
        var intake = new EventIntake(names, scenario.Railroad, timeZone: null, lanes, QuietLog.Instance);
        foreach (var (at, point, value) in scenario.Reports)
        {
            var fields = new EventFields
            {
                Unit = Encoding.UTF8.GetBytes(point.Unit),
                Point = Encoding.UTF8.GetBytes(point.Name),
                Value = Encoding.UTF8.GetBytes(value),
            };
            if (intake.Add(Zero + at, TimeKind.Utc, fields) is { } reason)
                throw new SigtelException($"{scenario.File}:{scenario.Line}: {reason}.");
        }

        intake.Flush();
        lanes.Finish();
        return Match(scenario.Expected, [.. findings.InOrder()]);
    }

    /// <summary>
    /// Each expectation needs a finding of its own. A loose one gives its finding up to a stricter one if it can take another.
    /// </summary>
    private static ScenarioRun Match(List<Expectation> expected, List<Finding> found)
    {
        var takenBy = new Expectation?[found.Count];
        bool Place(Expectation wanted, HashSet<int> tried)
        {
            foreach (var index in Enumerable.Range(0, found.Count).Where(index => wanted.IsMetBy(found[index], Zero) && tried.Add(index)))
            {
                if (takenBy[index] is { } holder && !Place(holder, tried)) continue;
                takenBy[index] = wanted;
                return true;
            }

            return false;
        }

        var missing = expected.FindAll(wanted => !Place(wanted, []));
        return new ScenarioRun(missing, [.. found.Where((_, index) => takenBy[index] is null)]);
    }
}
