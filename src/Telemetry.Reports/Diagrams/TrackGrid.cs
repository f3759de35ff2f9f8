namespace Telemetry.Reports.Diagrams;

/// <summary>
/// Gives each track a row and a run of columns. Tracks follow one another along a row for as long as no switch has to be reversed,
/// and each such line takes the free row nearest to the one that it leaves.
/// </summary>
internal sealed class TrackGrid
{
    private readonly Dictionary<Track, int> _left;
    private readonly Dictionary<Track, int> _row = [];
    private readonly Dictionary<Track, Track> _ahead = [];

    /// <param name="turnouts">The joints that are crossed only with a switch reversed.</param>
    /// <param name="crossings">Tracks that cross at grade, which are put one above the other.</param>
    public TrackGrid(
        IReadOnlyList<Track> tracks, IEnumerable<(Track Left, Track Right)> joints, Func<(Track, Track), bool> turnouts,
        IReadOnlyList<(Track, Track)> crossings)
    {
        _left = tracks.ToDictionary(track => track, _ => 0);

        // A loop or a wye cannot lie along one line, so the joint that would close it is left out.
        foreach (var joint in joints.Where(joint => _left.ContainsKey(joint.Left) && _left.ContainsKey(joint.Right)).Distinct())
        {
            if (!Reach(joint.Right, After).Contains(joint.Left)) Joints.Add(joint);
        }

        foreach (var (left, right) in Joints.OrderBy(joint => turnouts(joint)))
        {
            var isCrossover = turnouts((left, right)) && After(left).Count() > 1 && Before(right).Count() > 1;
            if (!isCrossover && !_ahead.ContainsValue(right)) _ahead.TryAdd(left, right);
        }

        SetColumns(tracks, crossings);
        SetRows(tracks);
    }

    public List<(Track Left, Track Right)> Joints { get; } = [];

    public int Row(Track track) => _row[track];

    public int Left(Track track) => _left[track];

    /// <summary>A track stretches to meet the next on its row, or else the nearest that it turns out to.</summary>
    public int Right(Track track) => _ahead.TryGetValue(track, out var ahead)
        ? _left[ahead]
        : After(track).Select(Left).DefaultIfEmpty(_left[track] + 1).Min();

    private static HashSet<Track> Reach(Track from, Func<Track, IEnumerable<Track>> next)
    {
        HashSet<Track> reached = [from];
        for (var waiting = new Queue<Track>(reached); waiting.TryDequeue(out var track);)
        {
            foreach (var other in next(track).Where(reached.Add)) waiting.Enqueue(other);
        }

        return reached;
    }

    private IEnumerable<Track> After(Track track) => Joints.Where(joint => joint.Left == track).Select(joint => joint.Right);

    private IEnumerable<Track> Before(Track track) => Joints.Where(joint => joint.Right == track).Select(joint => joint.Left);

    private IEnumerable<Track> Beside(Track track) => After(track).Concat(Before(track));

    private void SetColumns(IReadOnlyList<Track> tracks, IReadOnlyList<(Track, Track)> crossings)
    {
        for (var moved = true; moved;)
        {
            moved = false;
            foreach (var (left, right) in Joints.Where(joint => _left[joint.Right] <= _left[joint.Left]))
                (_left[right], moved) = (_left[left] + 1, true);
        }

        // A stub starts just short of what it joins, not at the edge of the picture.
        foreach (var track in tracks.OrderByDescending(Left).Where(track => After(track).Any()))
        {
            if (!Reach(track, Before).Any(behind => After(behind).Count() > 1)) _left[track] = After(track).Min(Left) - 1;
        }

        foreach (var (one, other) in crossings)
        {
            var (line, by) = (Reach(other, Beside), _left[one] - _left[other]);
            foreach (var track in line.Contains(one) ? [] : line) _left[track] += by;
        }

        var first = _left.Values.DefaultIfEmpty().Min();
        foreach (var track in tracks) _left[track] -= first;
    }

    private void SetRows(IReadOnlyList<Track> tracks)
    {
        List<List<Track>> waiting =
        [
            .. tracks.Except(_ahead.Values)
                .Select(first => Reach(first, track => _ahead.TryGetValue(track, out var ahead) ? [ahead] : []).OrderBy(Left).ToList())
                .OrderByDescending(line => line.Count),
        ];
        while (waiting.Count > 0)
        {
            var line = waiting.Find(line => line.SelectMany(Beside).Any(_row.ContainsKey)) ?? waiting[0];
            waiting.Remove(line);
            bool IsFree(int row) => !_row.Any(placed =>
                placed.Value == row && Left(placed.Key) <= Right(line[^1]) && Right(placed.Key) >= Left(line[0]));
            var row = line.SelectMany(Beside).FirstOrDefault(_row.ContainsKey) is { } joined
                ? Enumerable.Range(1, tracks.Count).SelectMany(step => new[] { _row[joined] + step, _row[joined] - step }).First(IsFree)
                : _row.Values.DefaultIfEmpty(-1).Max() + 1;
            line.ForEach(track => _row[track] = row);
        }

        var top = _row.Values.DefaultIfEmpty().Min();
        foreach (var track in tracks) _row[track] -= top;
    }
}
