using System.Text;

namespace Telemetry.Detection;

/// <summary>Works out which joints lead the same way. A territory file has no compass, but each route runs one way.</summary>
internal sealed class Directions
{
    // Joints are numbered in pairs, so flipping the last bit of a number turns the joint round.
    private readonly int[] _sameAs;

    private Directions(int joints)
    {
        _sameAs = new int[joints];
        for (var joint = 0; joint < joints; joint++) _sameAs[joint] = joint;
    }

    /// <summary>Gives a direction to every joint but a stub's.</summary>
    public static List<Direction> Assign(TrackMap map, NameTable names)
    {
        var directions = new Directions(map.Joints.Count);
        foreach (var route in map.Routes) directions.AlignAlong(map, route.Route);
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

    /// <summary>A dead end off a through track, such as a quick-release circuit. A train that touches it has not turned.</summary>
    private static bool IsStub(Joint joint) =>
        joint.To.Joints.Length == 1 && !joint.To.Track.Entry && joint.From.Joints.Length > 2 && !joint.IsOnAnyRoute;

    private void AlignAlong(TrackMap map, Route route)
    {
        List<Track> path = [.. route.Signal.Approach.Reverse(), .. route.Tracks];
        if (route.Next is { Approach: [var nearest, ..], Routes: [var onward, ..] } && nearest == path[^1]) path.Add(onward.Tracks[0]);
        for (var index = 2; index < path.Count; index++)
        {
            var middle = map[path[index - 1]];
            if (map[path[index - 2]].JointTo(middle) is { } into && middle.JointTo(map[path[index]]) is { } outOf) Align(into, outOf);
        }
    }

    /// <summary>A track with two neighbors lies between them, unless they are the two legs of its switch.</summary>
    private void AlignThrough(FollowedTrack track)
    {
        var joints = track.Joints.Length > 2 ? Array.FindAll(track.Joints, joint => joint.IsOnAnyRoute) : track.Joints;
        if (joints is [var one, var other] && !(one.IsBeyondSwitch && other.IsBeyondSwitch)) Align(one.Back, other);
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
            if (IsStub(joint) || IsStub(joint.Back)) continue;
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
