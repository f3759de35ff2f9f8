namespace Telemetry.Formats.Timestamps;

/// <summary>Counts the days of a log whose lines carry only a time of day, and whose date is in its file's name.</summary>
internal sealed class Midnights
{
    private long? _first;
    private long _last;
    private long _day;

    /// <summary>
    /// A day's file often begins with the last moments of the evening before. It is taken to if it begins within an hour of
    /// midnight, and runs on for longer than that lead-in.
    /// </summary>
    public bool BeginsTheEveningBefore => Times.Day - _first is <= Times.Hour and var leadIn && ((_day - 1) * Times.Day) + _last > leadIn;

    /// <summary>How many midnights lie between the first line and this one.</summary>
    public long DayOf(long timeOfDay)
    {
        if (_first is null) _first = timeOfDay;
        else if (timeOfDay < _last - (12 * Times.Hour)) _day++;
        // A line stamped just before midnight, but written just after it.
        else if (timeOfDay > _last + Times.Day - Times.Minute) return _day - 1;
        _last = timeOfDay;
        return _day;
    }
}
