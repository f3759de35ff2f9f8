using Telemetry.Detection.Plants;

namespace Telemetry.Detection.Rules.Common;

/// <summary>How much longer than settle a signal may disagree with tracks whose relays are slow, as on coded track.</summary>
internal sealed class SlowTracks
{
    private readonly Plant _plant;
    private readonly Route[] _routes;
    private readonly IReadOnlyList<Track>[] _tracks;

    private SlowTracks(Plant plant, Route[] routes, IReadOnlyList<Track>[] tracks)
    {
        (_plant, _routes, _tracks) = (plant, routes, tracks);
        LongestToClear = tracks.SelectMany(those => those).Max(track => track.ClearTime);
    }

    public long LongestToClear { get; }

    /// <param name="tracksOf">The tracks that must be clear for a route.</param>
    /// <returns>Null if none of them is slow.</returns>
    public static SlowTracks? Among(Plant plant, IEnumerable<Route> routes, Func<Route, IReadOnlyList<Track>> tracksOf) =>
        routes.Any(route => tracksOf(route).Any(track => track.ShuntTime + track.ClearTime > 0))
            ? new SlowTracks(plant, [.. routes], [.. routes.Select(tracksOf)])
            : null;

    /// <summary>Asked as the signal and a track come to disagree. The quickest of the occupied tracks decides.</summary>
    public long Lag()
    {
        var lag = long.MaxValue;
        for (var route = 0; route < _routes.Length; route++)
        {
            for (var index = 0; _plant.Lined(_routes[route]).IsTrue && index < _tracks[route].Count; index++)
            {
                var track = _tracks[route][index];
                var occupied = _plant.Occupied(track);
                if (occupied.IsTrue) lag = Math.Min(lag, occupied.JustChanged ? track.ShuntTime : track.ClearTime);
            }
        }

        return lag == long.MaxValue ? 0 : lag;
    }
}
