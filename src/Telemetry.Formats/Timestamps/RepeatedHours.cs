namespace Telemetry.Formats.Timestamps;

/// <summary>Looks through a whole file to tell in which pass through a repeated hour each of its local times there falls.</summary>
internal sealed class RepeatedHours
{
    /// <summary>Less than this is lines written a little out of turn.</summary>
    private const long StepBack = Times.Minute;

    private readonly List<Line> _lines = [];
    private readonly Dictionary<int, (long First, long Last)> _units = [];
    private long _position, _last, _rises, _falls, _leapsOn, _leapsBack;

    /// <summary>Takes every local time of the file, in the order of its lines.</summary>
    public void Note(int unit, long local, long seq, bool repeated)
    {
        var step = _position == 0 ? 0 : local - _last;
        if (step > 0) _rises++;
        if (step < 0) _falls++;
        if (step > StepBack) _leapsOn++;
        if (step < -StepBack) _leapsBack++;
        (_last, _position) = (local, _position + 1);
        _units[unit] = (_units.TryGetValue(unit, out var seen) ? seen.First : _position, _position);
        if (repeated) _lines.Add(new Line(_lines.Count, _position, unit, local, seq));
    }

    /// <summary>For each time in a repeated hour, in turn: its pass, or null where nothing shows it.</summary>
    public RepeatedHour?[] Settle()
    {
        var passes = new RepeatedHour?[_lines.Count];
        var newestFirst = _falls > _rises + 1;
        var nights = (newestFirst ? Enumerable.Reverse(_lines) : _lines).GroupBy(line => (line.Local + (12 * Times.Hour)) / Times.Day)
            .Select(night => night.ToList()).ToList();

        bool Split(List<Line>? lines, Func<Line, Line, bool>? believed = null)
        {
            if (lines is null || OnlyStepBack(lines) is not { } at || believed?.Invoke(lines[at - 1], lines[at]) == false) return false;
            foreach (var (index, line) in lines.Index()) passes[line.Index] = index < at ? RepeatedHour.First : RepeatedHour.Second;
            return true;
        }

        foreach (var night in nights)
        {
            // Where the whole file is in order, a busy unit's step back also places a quiet unit's lines.
            if ((newestFirst ? _leapsOn : _leapsBack) <= nights.Count && Split(night, HasUnitOnBothSides)) continue;
            foreach (var unit in night.GroupBy(line => line.Unit))
            {
                if (!Split(InSeqOrder([.. unit]))) Split([.. unit]);
            }
        }

        return passes;
    }

    private static int? OnlyStepBack(List<Line> lines) =>
        Enumerable.Range(1, lines.Count - 1).Where(at => lines[at].Local < lines[at - 1].Local - StepBack).Take(2).ToList() is [var only]
            ? only
            : null;

    /// <summary>Null unless the counter runs through them with no break and no wrap.</summary>
    private static List<Line>? InSeqOrder(List<Line> lines)
    {
        List<Line> ordered = [.. lines.OrderBy(line => line.Seq)];
        var unbroken = ordered.Zip(ordered.Skip(1), (a, b) => b.Seq == a.Seq + 1 || (b.Seq == a.Seq && b.Local == a.Local));
        return ordered[0].Seq != Event.NoSeq && unbroken.All(next => next) ? ordered : null;
    }

    /// <summary>Otherwise the step is only where one unit's lines end and another's begin.</summary>
    private bool HasUnitOnBothSides(Line before, Line after) => _units.Values.Any(unit =>
        unit.First <= Math.Min(before.Position, after.Position) && unit.Last >= Math.Max(before.Position, after.Position));

    private readonly record struct Line(int Index, long Position, int Unit, long Local, long Seq);
}
