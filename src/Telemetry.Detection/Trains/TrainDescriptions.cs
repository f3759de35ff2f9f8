using Telemetry.Detection.Findings;
using Telemetry.Detection.Plants;

namespace Telemetry.Detection.Trains;

/// <summary>Says in a finding which train it is about, which way that was running, and which train was behind it.</summary>
internal static class TrainDescriptions
{
    /// <summary>A train further back than this many tracks has signals enough between.</summary>
    private const int Near = 8;

    /// <summary>Names the train in the finding's fields, if it is sure to be one.</summary>
    public static Claim Naming(this Claim claim, Plant plant, Train? train)
    {
        if (train is not { IsSure: true }) return claim;
        var locomotive = train.Locomotive == NameTable.Empty ? null : plant.Names[train.Locomotive];
        var behind = Behind(train) is { } follower ? NameOf(plant, follower) : null;
        return claim with { Train = new TrainIdentity(NameOf(plant, train), train.Direction?.Name, locomotive, behind) };
    }

    /// <summary>The same, for whichever train holds a track.</summary>
    public static Claim Naming(this Claim claim, Plant plant, Track? track) =>
        track is null ? claim : claim.Naming(plant, plant.Trains.Map[track].Train);

    /// <summary>Names the train, and tells of it in the summary too.</summary>
    public static Claim Describing(this Claim claim, Plant plant, Train? train, Site from)
    {
        claim = claim.Naming(plant, train);
        if (claim.Train is not { } named) return claim;

        var origin = plant.Trains.Map.Tracks[train!.Name.Track].Track;
        var seen = $"on track {origin.NameFrom(from)} at {Times.Iso(train.Name.Since)[11..19]} UTC";
        var which = named.Locomotive is null ? "The train" : $"The train, with locomotive {named.Locomotive},";
        var running = named.Direction is null ? "" : $" and was running {named.Direction}";
        var behind = Behind(train) is { } follower ? $" Another train was behind it, on track {follower.Head.Track.NameFrom(from)}." : "";
        return claim with { Summary = $"{claim.Summary} {which} was first seen {seen}{running}.{behind}" };
    }

    private static string NameOf(Plant plant, Train train)
    {
        var origin = plant.Trains.Map.Tracks[train.Name.Track].Track;
        return TrainIdentity.Name(origin.Site.Id, origin.Id, train.Name.Since);
    }

    /// <summary>The nearest sure train that could run up to this one from the rear, as the switches lie.</summary>
    private static Train? Behind(Train train)
    {
        if (train.Joiner is { } joiner && joiner.Direction == train.Direction) return joiner;

        List<(FollowedTrack Track, int Distance)> reached = [(train.Head, 0)];
        for (var next = 0; next < reached.Count; next++)
        {
            var (track, distance) = reached[next];
            foreach (var joint in track.Joints)
            {
                var rearward = train.Direction is null || train.IsLeaving(joint);
                if (!rearward || !joint.IsJoinedSince(long.MaxValue) || reached.Exists(entry => entry.Track == joint.To)) continue;
                if (joint.To.Train is not { IsSure: true } other || other == train)
                {
                    if (distance < Near) reached.Add((joint.To, joint.To.Train == train ? 0 : distance + 1));
                }
                else if (other.Faces(joint.Back) || (other.Direction is null && train.Direction is not null))
                {
                    return other;
                }
            }
        }

        return null;
    }
}
