using System.Globalization;
using System.Text;
using Telemetry.Simulation.Options;

namespace Telemetry.Simulation.Tests;

internal sealed record Row(DateTimeOffset Time, string Unit, string Point, string Value, long Seq)
{
    public bool IsUp => Value == "1";
}

/// <summary>A finished simulation, read back from the bytes that it wrote.</summary>
internal sealed class Run
{
    public Run(SimulationOptions options)
    {
        using var csv = new MemoryStream();
        Railway = new Railway(options);
        Count = Railway.WriteEvents(csv);
        Csv = Encoding.UTF8.GetString(csv.ToArray());
        Rows = [.. Csv.Split('\n', StringSplitOptions.RemoveEmptyEntries).Skip(1).Select(Parse)];
    }

    public Railway Railway { get; }

    public long Count { get; }

    public string Csv { get; }

    public List<Row> Rows { get; }

    public List<Row> Of(string unit, string point) => Rows.FindAll(row => row.Unit == unit && row.Point == point);

    /// <summary>The last that a point reported at or before a time.</summary>
    public Row At(DateTimeOffset time, string unit, string point) =>
        Rows.FindLast(row => row.Time <= time && row.Unit == unit && row.Point == point)!;

    /// <summary>Everything that the command would write, one file after another.</summary>
    public string Files()
    {
        using var lists = new MemoryStream();
        Railway.WriteFaults(lists);
        if (Railway.Operations == OperationsKind.Mixed)
            Railway.WriteMaintenance(lists);
        return string.Concat(Railway.Territories.Select(territory => territory.Yaml)) + Csv + Encoding.UTF8.GetString(lists.ToArray());
    }

    /// <summary>Replays the log, yielding each row with the set of points that are up after it, named UNIT/POINT.</summary>
    public IEnumerable<(Row Row, HashSet<string> Up)> Replay()
    {
        HashSet<string> up = [];
        foreach (var row in Rows)
        {
            _ = row.IsUp ? up.Add($"{row.Unit}/{row.Point}") : up.Remove($"{row.Unit}/{row.Point}");
            yield return (row, up);
        }
    }

    private static Row Parse(string line) => line.Split(',') is [var time, var unit, var point, var value, var seq]
        ? new Row(
            DateTimeOffset.ParseExact(time, "yyyy-MM-dd'T'HH:mm:ss.fff'Z'", CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal),
            unit,
            point,
            value,
            long.Parse(seq, CultureInfo.InvariantCulture))
        : throw new FormatException(line);
}
