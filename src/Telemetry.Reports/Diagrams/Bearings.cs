namespace Telemetry.Reports.Diagrams;

/// <summary>
/// Works out which way things face, as a territory file has no coordinates. Signals whose movements cross a joint the same way
/// face the same way, and so does a signal's next.
/// </summary>
internal sealed class Bearings
{
    private readonly Dictionary<Signal, bool> _rightward = [];

    public Bearings(Territory territory)
    {
        var crossing = territory.Signals.SelectMany(JointsOf, (signal, joint) => (signal, joint))
            .ToLookup(pair => pair.joint, pair => pair.signal);
        var leadingTo = territory.Routes.Where(route => route.Next is not null).ToLookup(route => route.Next!, route => route.Signal);
        foreach (var seed in territory.Signals.Where(signal => _rightward.TryAdd(signal, true)))
        {
            List<Signal> line = [seed];
            for (var at = 0; at < line.Count; at++)
            {
                var (signal, joints) = (line[at], JointsOf(line[at]).ToList());
                var alike = joints.SelectMany(joint => crossing[joint]).Concat(leadingTo[signal])
                    .Concat(signal.Routes.Select(route => route.Next).OfType<Signal>());
                line.AddRange(alike.Where(other => _rightward.TryAdd(other, _rightward[signal])));
                line.AddRange(joints.SelectMany(joint => crossing[(joint.To, joint.From)])
                    .Where(other => _rightward.TryAdd(other, !_rightward[signal])));
            }

            if (IsBackToFront(line)) line.ForEach(signal => _rightward[signal] = !_rightward[signal]);
        }

        Joints =
        [
            .. territory.Signals.SelectMany(JointsOf, (signal, joint) => _rightward[signal] ? joint : (joint.To, joint.From))
                .Concat(territory.Tracks.SelectMany(track => track.Neighbors, (track, neighbor) => (track, neighbor))),
        ];
    }

    /// <summary>
    /// Each pair of neighbors as left and right, surest first. A later pair that contradicts an earlier is to be passed over.
    /// </summary>
    public IReadOnlyList<(Track Left, Track Right)> Joints { get; }

    public static IEnumerable<(Track From, Track To)> JointsOf(Route route)
    {
        List<Track> run = [.. route.Signal.Approach.Reverse(), .. route.Tracks];
        return run.Zip(run.Skip(1)).Where(joint => joint.First != joint.Second);
    }

    public bool FacesRight(Signal signal) => _rightward[signal];

    private static IEnumerable<(Track From, Track To)> JointsOf(Signal signal) => signal.Routes.SelectMany(JointsOf);

    /// <summary>Mileposts rise to the right. Without them, east and north lie that way, going by the signals' names.</summary>
    private bool IsBackToFront(List<Signal> line)
    {
        int Votes(Func<Signal, int> vote) => line.Sum(signal => _rightward[signal] ? vote(signal) : -vote(signal));
        var byMilepost = Votes(signal => JointsOf(signal).Sum(joint => Math.Sign(joint.To.Site.Milepost - joint.From.Site.Milepost ?? 0)));
        var byName =
            Votes(signal => signal.Id.FirstOrDefault(char.IsLetter) switch { 'E' or 'N' or 'R' => 1, 'W' or 'S' or 'L' => -1, _ => 0 });
        return (byMilepost != 0 ? byMilepost : byName) < 0;
    }
}
