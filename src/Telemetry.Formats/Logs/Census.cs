using Telemetry.Formats.Events;

namespace Telemetry.Formats.Logs;

/// <summary>Which points of which units a log reports.</summary>
internal sealed class Census : IEventSink
{
    private readonly NameTable _names = new();
    private readonly HashSet<(int Unit, int Point)> _seen = [];

    public static HashSet<Point> Take(Railroad railroad, Action<EventIntake> read)
    {
        var census = new Census();
        var intake = new EventIntake(census._names, railroad, timeZone: null, census, QuietLog.Instance);
        read(intake);
        intake.Flush();
        return [.. census._seen.Select(seen => new Point(census._names[seen.Unit], census._names[seen.Point]))];
    }

    public void Accept(ReadOnlySpan<Event> events)
    {
        foreach (ref readonly var seen in events) _seen.Add((seen.Unit, seen.Point));
    }
}
