using System.Text;
using System.Text.Json;
using Telemetry.Model.Serialization;

namespace Telemetry.Streaming.Recovery;

/// <summary>Tells when the effects of late events have died out, so that the history after them need not be judged again.</summary>
internal static class Convergence
{
    /// <summary>Whether two judges would go on alike from their checkpoints of one time.</summary>
    /// <param name="since">Changes from before this time are compared only by the values that they left.</param>
    public static bool Agree(Checkpoint a, Checkpoint b, Territory territory, long since) =>
        a.Time == b.Time && Essence(a, territory, since).SequenceEqual(Essence(b, territory, since));

    private static IEnumerable<string> Essence(Checkpoint checkpoint, Territory territory, long since)
    {
        HashSet<(string, string)> mapped =
            [.. territory.Conditions.SelectMany(condition => condition.Tests, (_, test) => (test.Point.Unit, test.Point.Name))];
        foreach (var unit in checkpoint.Units.Where(unit => unit.Times.Length > 0).OrderBy(unit => unit.Unit, StringComparer.Ordinal))
        {
            yield return $"{unit.Unit} {unit.Times[^1]} {unit.Seqs.LastOrDefault(seq => seq != Event.NoSeq)} {unit.Visit?.Left}";
            var points = Enumerable.Range(0, unit.Points.Length).GroupBy(index => unit.Points[index])
                .Where(point => unit.Visit is not null || mapped.Contains((unit.Unit, point.Key)));
            foreach (var point in points.OrderBy(point => point.Key, StringComparer.Ordinal))
            {
                var value = unit.Values[point.Last()];
                var changed = point.Reverse().TakeWhile(index => unit.Values[index] == value).Last();
                yield return $"{point.Key} {value} {Math.Max(unit.Times[changed], since)}";
            }
        }

        foreach (var open in checkpoint.OpenFindings) yield return Encoding.UTF8.GetString(FindingJson.Serialize(open));
        foreach (var (key, values) in checkpoint.Learned.OrderBy(one => one.Key, StringComparer.Ordinal))
            yield return $"{key} {string.Join(' ', values)}";
        yield return JsonSerializer.Serialize(checkpoint.Trains, Json.Options);
    }
}
