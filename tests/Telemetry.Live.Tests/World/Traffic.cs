using System.Collections.Concurrent;
using System.Globalization;
using System.Text;
using Telemetry.Formats.Timestamps;
using Telemetry.Simulation;
using Telemetry.Simulation.Options;

namespace Telemetry.Live.Tests;

/// <summary>One event, as a line of headerless CSV.</summary>
internal sealed record Line(long Time, string Unit, string Text)
{
    public static Line Of(string text) => new(long.Parse(text.Split(',')[0], CultureInfo.InvariantCulture), text.Split(',')[1], text);
}

/// <summary>
/// What happens on a seed's railroad: an hour and a half of the railway simulator's line with its faults, drawn out by pauses, and
/// scripted faults at four junctions, some of which last for days.
/// </summary>
internal sealed class Traffic
{
    public const string LineName = "line-1";
    public const string Yard = "yard";

    /// <summary>Simulating a line costs more than judging it, so the seeds share these few.</summary>
    private const int Railways = 24;

    private static readonly ConcurrentDictionary<int, (string Yaml, Line[] Lines)> Simulated = [];

    public Traffic(Random dice, long start, long duration, bool hasLine, bool locomotivesCross)
    {
        List<Line> lines = [];
        if (hasLine)
        {
            (LineYaml, var own) = Simulated.GetOrAdd(dice.Next(Railways / 2) + (locomotivesCross ? Railways / 2 : 0), Simulate);
            lines.AddRange(Roaming(DrawnOut(own, start, duration, dice), dice));
        }

        foreach (var junction in Junctions) lines.AddRange(Scripted(junction, start, duration, dice).Select(Line.Of));
        Lines = [.. lines.OrderBy(line => line.Time)];
    }

    public static Junction[] Junctions { get; } = [new("Y1"), new("EA"), new("EB"), new("WA")];

    /// <summary>Null for a railroad of junctions alone.</summary>
    public string? LineYaml { get; }

    /// <summary>In time order.</summary>
    public List<Line> Lines { get; }

    /// <summary>So that no junction is quiet for longer than any retention that a railroad would set.</summary>
    public List<Line> WithHeartbeats()
    {
        const long Every = 4 * Times.Hour;
        var times = Enumerable.Range(1, (int)((Lines[^1].Time - Lines[0].Time) / Every)).Select(index => Lines[0].Time + (index * Every));
        var heartbeats = times.SelectMany(time => Junctions.SelectMany(junction => junction.Heartbeat(time))).Select(Line.Of);
        return [.. Lines.Concat(heartbeats).OrderBy(line => line.Time)];
    }

    private static (string, Line[]) Simulate(int number)
    {
        var hasLocomotives = number >= Railways / 2;
        var options = new SimulationOptions
        {
            Seed = number + 1,
            Operations = hasLocomotives || number % 2 == 0 ? OperationsKind.Through : OperationsKind.Mixed,
            Locomotives = hasLocomotives,
            Duration = TimeSpan.FromHours(number % 2 == 0 ? 1.5 : 2),
            Faults = 6,
        };
        var railway = new Railway(options);
        using var csv = new MemoryStream();
        railway.WriteEvents(csv);
        var lines = Encoding.UTF8.GetString(csv.ToArray()).Split('\n', StringSplitOptions.RemoveEmptyEntries).Skip(1).Select(text =>
            Line.Of($"{TimeParser.ParseUtc(text[..24])!.Value - options.Start.ToUnixTimeMilliseconds()}{text[24..]}"));
        return (railway.Territories.Single().Yaml, [.. lines]);
    }

    /// <summary>Everything on the line stands still in each pause, and its recorders fall silent.</summary>
    private static IEnumerable<Line> DrawnOut(Line[] lines, long start, long duration, Random dice)
    {
        var (length, count) = (lines[^1].Time, 1 + dice.Next(4));
        long[] pauses = [.. Enumerable.Range(0, count).Select(_ => dice.NextInt64(length))];
        foreach (var line in lines)
        {
            var time = start + line.Time + (pauses.Count(pause => pause < line.Time) * Math.Max(0, duration - length) / count);
            yield return line with { Time = time, Text = $"{time}{line.Text[line.Text.IndexOf(',')..]}" };
        }
    }

    /// <summary>Now and then a locomotive says that it is in the yard. It passes signals, and sends each frame, from one place.</summary>
    private static IEnumerable<Line> Roaming(IEnumerable<Line> lines, Random dice)
    {
        Dictionary<string, string> bound = [];
        foreach (var frame in lines.GroupBy(line => (line.Time, line.Unit)))
        {
            var unit = frame.Key.Unit;
            var isLocomotive = unit.Contains("-AT", StringComparison.Ordinal);
            if (isLocomotive && dice.Next(25) == 0) bound[unit] = dice.Next(2) == 0 ? Yard : LineName;
            var passesSignal = frame.Any(line => line.Text.Contains(",SIGNAL,", StringComparison.Ordinal));
            var where = passesSignal ? LineName : bound.GetValueOrDefault(unit, LineName);
            foreach (var line in frame) yield return isLocomotive ? line with { Text = $"{line.Text},{where}" } : line;
        }
    }

    private static List<string> Scripted(Junction junction, long start, long duration, Random dice)
    {
        const long Longest = 10 * Times.Minute;
        List<string> lines = junction.AtRest(start + dice.Next(1000));
        for (var time = start + Longest; time < start + duration; time += Longest + dice.NextInt64(duration / 12))
        {
            var (kind, lasts) = (dice.Next(7), Longest + dice.NextInt64(dice.Next(3) == 0 ? duration / 2 : Longest));
            lines.AddRange(kind switch
            {
                0 => junction.FalseProceed(time),
                1 => junction.LostTrain(time),
                2 or 3 => junction.Release(time, after: dice.Next(3) == 0 ? Times.Minute : 200 * Times.Second),
                _ => junction.Train(time, losesShunt: kind == 4),
            });
            if (kind > 1 || (time += lasts) >= start + duration) continue;
            lines.AddRange(kind == 0 ? junction.Mended(time) : junction.Found(time));
        }

        return lines;
    }
}
