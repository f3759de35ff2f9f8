using System.Text;

namespace Telemetry.Detection.Trains;

/// <summary>Works out which joints lead the same way. A territory file has no compass, but each route runs one way.</summary>
internal sealed class Directions
{
    // Joints are numbered in pairs, so flipping the last bit of a number turns the joint round.
    private readonly int[] _sameAs;

    // Those that trains cross the same way whichever direction they are running in.
    private readonly bool[] _eitherWay;

    private Directions(int joints)
    {
        (_sameAs, _eitherWay) = (new int[joints], new bool[joints]);
        for (var joint = 0; joint < joints; joint++) _sameAs[joint] = joint;
    }

    /// <summary>Gives a direction to every joint that has one.</summary>
    public static List<Direction> Assign(TrackMap map, NameTable names)
    {
        var directions = new Directions(map.Joints.Count);
        List<Joint[]> paths = [.. map.Routes.Select(route => Along(map, route.Route))];
        foreach (var joint in map.Joints) joint.IsStub = IsDeadEnd(joint) || IsDeadEnd(joint.Back);
        directions.FindEitherWay(paths);
        foreach (var path in paths) directions.AlignAlong(path);
        foreach (var track in map.Tracks) directions.AlignThrough(track);

        var all = directions.Share(map.Joints);
        NameBySections(map);
        foreach (var direction in all)
        {
            if (direction.Name.Length == 0) direction.Name = Toward(map, direction);
            direction.NameId = Math.Max(NameTable.Empty, names.Intern(Encoding.UTF8.GetBytes(direction.Name)));
        }

        return all;
    }

    private static void NameBySections(TrackMap map)
    {
        foreach (var route in map.Routes)
        {
            if (route.Route.Enters is [var entry, ..] && route.Direction is { Name: "" } direction) direction.Name = entry.Direction;
        }
    }

    private static string Toward(TrackMap map, Direction direction)
    {
        var (end, start) = (EndOf(map, direction), EndOf(map, direction.Opposite));
        return $"toward {(end.Site == start.Site ? end.Id : end.Site.Id)}";
    }

    /// <summary>An open end if there is one. A loop has no end at all, and any of its tracks will do.</summary>
    private static Track EndOf(TrackMap map, Direction direction)
    {
        var (end, best) = (map.Tracks[0], -1);
        foreach (var joint in map.Joints)
        {
            if (joint.Direction != direction) continue;
            var rank = (Array.Exists(joint.To.Joints, onward => onward.Direction == direction) ? 0 : 2) + (joint.To.Track.Entry ? 1 : 0);
            if (rank > best) (end, best) = (joint.To, rank);
        }

        return end.Track;
    }

    private static bool IsDeadEnd(Joint joint) =>
        joint.To.Joints.Length == 1 && !joint.To.Track.Entry && joint.From.Joints.Length > 2 && !joint.IsOnAnyRoute;

    /// <summary>The joints from a signal's farthest approach track to just past the next signal.</summary>
    private static Joint[] Along(TrackMap map, Route route)
    {
        List<Track> path = [.. route.Signal.Approach.Reverse(), .. route.Tracks];
        if (route.Next is { Approach: [var nearest, ..], Routes: [var onward, ..] } && nearest == path[^1]) path.Add(onward.Tracks[0]);
        return [.. path.Skip(1).Select((track, before) => map[path[before]].JointTo(map[track])).OfType<Joint>()];
    }

    /// <summary>A joint has no direction if trains reach it from both ends of its track.</summary>
    private void FindEitherWay(List<Joint[]> paths)
    {
        // For each way out of a track, the other ways out that some route connects it with.
        var across = new List<Joint>?[_sameAs.Length];
        foreach (var path in paths)
        {
            for (var index = 1; index < path.Length; index++)
            {
                var (one, other) = (path[index - 1].Back, path[index]);
                if (one.From.Joints.Length < 3) continue;
                (across[one.Number] ??= []).Add(other);
                (across[other.Number] ??= []).Add(one);
            }
        }

        foreach (var path in paths)
        {
            foreach (var joint in path)
            {
                // Three ways out that all connect with one another cannot be at two ends. The one between two switches is the odd one.
                var ends = across[joint.Number];
                var fromBoth = ends is not null && ends.Exists(end => across[end.Number]!.Exists(ends.Contains));
                if (fromBoth && joint.IsBeyondSwitch && joint.Back.IsBeyondSwitch)
                    _eitherWay[joint.Number] = _eitherWay[joint.Back.Number] = true;
            }
        }
    }

    private void AlignAlong(Joint[] path)
    {
        Joint? before = null;
        foreach (var joint in path)
        {
            if (_eitherWay[joint.Number]) continue;
            if (before is not null) Align(before, joint);
            before = joint;
        }
    }

    /// <summary>A track with two neighbors lies between them, unless they are the two legs of its switch.</summary>
    private void AlignThrough(FollowedTrack track)
    {
        var joints = track.Joints.Length > 2 ? Array.FindAll(track.Joints, joint => joint.IsOnAnyRoute) : track.Joints;
        if (joints is not [var one, var other] || _eitherWay[one.Number] || _eitherWay[other.Number]) return;
        if (!(one.IsBeyondSwitch && other.IsBeyondSwitch)) Align(one.Back, other);
    }

    /// <summary>A wye or a balloon loop would make a direction its own opposite. What was aligned first stands.</summary>
    private void Align(Joint one, Joint other)
    {
        var (first, second) = (Root(one.Number), Root(other.Number));
        if (first != (second ^ 1)) (_sameAs[second], _sameAs[second ^ 1]) = (first, first ^ 1);
    }

    private int Root(int joint)
    {
        while (_sameAs[joint] != joint) joint = _sameAs[joint];
        return joint;
    }

    private List<Direction> Share(List<Joint> joints)
    {
        List<Direction> all = [];
        var byRoot = new Direction?[joints.Count];
        foreach (var joint in joints)
        {
            if (joint.IsStub || _eitherWay[joint.Number]) continue;
            var root = Root(joint.Number);
            if (byRoot[root] is null)
            {
                Direction forward = new(all.Count), back = new(all.Count + 1);
                (forward.Opposite, back.Opposite) = (back, forward);
                (byRoot[root], byRoot[root ^ 1]) = (forward, back);
                all.AddRange(forward, back);
            }

            joint.Direction = byRoot[root];
        }

        return all;
    }
}
