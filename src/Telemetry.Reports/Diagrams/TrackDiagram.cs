using Telemetry.Reports.Replay;

namespace Telemetry.Reports.Diagrams;

/// <summary>A length of rail, which shows its track's occupancy.</summary>
/// <param name="At">Its points as x, y, x, y.</param>
/// <param name="Switch">With <paramref name="Position"/>: a train can run over it only while that switch lies so.</param>
internal sealed record Rail(string Track, double[] At, string? Switch = null, Position? Position = null);

/// <summary>Where an element's symbol or name stands.</summary>
/// <param name="Rightward">The way that trains run which a signal governs.</param>
internal sealed record Placing(string Element, double X, double Y, bool Rightward = false);

/// <summary>A schematic of a scene, in columns and rows. Elements are named by their keys.</summary>
/// <param name="Crossings">Lines, as x, y, x, y, between tracks that cross at grade.</param>
internal sealed record TrackDiagram(int Columns, int Rows, List<Rail> Rails, List<Placing> Placings, List<double[]> Crossings)
{
    public static TrackDiagram Of(Scene scene) => scene.Territory is null ? new(0, 0, [], [], []) : new Draftsman(scene).Draw();

    private sealed class Draftsman
    {
        // How far into a track its switch's points and its frog are drawn.
        private const double Toe = 0.3;
        private const double Heel = 0.15;

        private readonly Scene _scene;
        private readonly Bearings _bearings;
        private readonly TrackGrid _grid;
        private readonly List<Track> _tracks;
        private readonly List<(Track One, Track Other)> _crossings;
        private readonly Dictionary<(Track, Track), Switch> _turnouts = [];
        private readonly List<Rail> _rails = [];
        private readonly Dictionary<Element, Placing> _placings = [];

        public Draftsman(Scene scene)
        {
            (_scene, _bearings, _tracks) = (scene, new Bearings(scene.Territory!), [.. scene.Elements.OfType<Track>()]);
            foreach (var points in scene.Elements.OfType<Switch>())
            {
                foreach (var joint in Crossed(points, Position.Reverse).Except(Crossed(points, Position.Normal)))
                    _turnouts.TryAdd(joint, points);
            }

            _crossings =
            [
                .. scene.Territory!.Routes
                    .SelectMany(route => route.NamedConflicts.SelectMany(signal => signal.Routes), (one, other) => (one, other))
                    .Where(pair => !pair.one.Tracks.Intersect(pair.other.Tracks).Any())
                    .Select(pair => (One: pair.one.Tracks[0], Other: pair.other.Tracks[0]))
                    .Where(pair => _tracks.Contains(pair.One) && _tracks.Contains(pair.Other) && pair.One.Site == pair.Other.Site)
                    .Select(pair => _tracks.IndexOf(pair.One) < _tracks.IndexOf(pair.Other) ? pair : (pair.Other, pair.One)).Distinct(),
            ];
            _grid = new TrackGrid(_tracks, _bearings.Joints, _turnouts.ContainsKey, _crossings);
        }

        public TrackDiagram Draw()
        {
            foreach (var joint in _grid.Joints.Where(joint => _grid.Row(joint.Left) != _grid.Row(joint.Right))) Turnout(joint);
            _tracks.ForEach(Straight);
            foreach (var element in _scene.Elements.Except(_placings.Keys).ToList()) Place(element);
            return new TrackDiagram(
                _tracks.Select(_grid.Right).DefaultIfEmpty().Max(),
                _tracks.Select(track => _grid.Row(track) + 1).DefaultIfEmpty().Max(),
                _rails,
                [.. _placings.Values],
                [.. _crossings.Select(
                    pair => new[] { Middle(pair.One) + 0.2, _grid.Row(pair.One), Middle(pair.Other) + 0.2, _grid.Row(pair.Other) })]);
        }

        /// <summary>The joints of a switch's track, as left and right, that routes cross with the switch in a position.</summary>
        private IEnumerable<(Track, Track)> Crossed(Switch points, Position position) => _scene.Territory!.Routes
            .Where(route => route.Switches.Contains(new SwitchSetting(points, position)))
            .SelectMany(Bearings.JointsOf, (route, joint) => _bearings.FacesRight(route.Signal) ? joint : (From: joint.To, To: joint.From))
            .Where(joint => joint.From == points.Track || joint.To == points.Track);

        private double Middle(Track track) => (_grid.Left(track) + _grid.Right(track)) / 2.0;

        /// <summary>The diagonal belongs to the track that has the switch. A crossover's is half each's.</summary>
        private void Turnout((Track Left, Track Right) joint)
        {
            var (left, right) = joint;
            double from = _grid.Row(left), to = _grid.Row(right), end = _grid.Right(left), start = _grid.Left(right);
            var leaves = _grid.Joints.Count(other => other.Left == left) > 1;
            var joins = _grid.Joints.Count(other => other.Right == right) > 1;
            if (leaves && joins)
            {
                var (x, y) = ((end + start) / 2, (from + to) / 2);
                Leg(left, joint, end - Toe, from, x, y);
                Leg(right, joint, start + Toe, to, x, y);
            }
            else if (joins)
            {
                Leg(right, joint, start + 1 - Toe, to, start + Heel, from, end, from);
            }
            else
            {
                Leg(left, joint, end - 1 + Toe, from, end - Heel, to, start, to);
            }
        }

        private void Leg(Track track, (Track, Track) joint, params double[] at)
        {
            var points = _scene.Elements.OfType<Switch>().FirstOrDefault(points =>
                points.Track == track && Crossed(points, Position.Reverse).Except(Crossed(points, Position.Normal)).Contains(joint));
            _rails.Add(
                new Rail(Scene.KeyOf(track), at, points is null ? null : Scene.KeyOf(points), points is null ? null : Position.Reverse));
            if (points is not null) _placings.TryAdd(points, new Placing(Scene.KeyOf(points), at[0], at[1], Rightward: at[2] > at[0]));
        }

        /// <summary>Where a track has just one turnout, the rail beyond its points is the switch's normal leg.</summary>
        private void Straight(Track track)
        {
            var key = Scene.KeyOf(track);
            double left = _grid.Left(track), right = _grid.Right(track), y = _grid.Row(track);
            if (_placings.Where(placed => placed.Key is Switch points && points.Track == track).ToList() is [var (_, toe)])
            {
                _rails.Add(new Rail(key, [toe.Rightward ? left : right, y, toe.X, y]));
                _rails.Add(new Rail(key, [toe.X, y, toe.Rightward ? right : left, y], toe.Element, Position.Normal));
                _placings[track] = new Placing(key, toe.X + (toe.Rightward ? 0.45 : -0.45), y);
            }
            else
            {
                _rails.Add(new Rail(key, [left, y, right, y]));
                _placings[track] = new Placing(key, Middle(track), y);
            }
        }

        private void Place(Element element)
        {
            var key = Scene.KeyOf(element);
            if (element is Signal signal)
            {
                // At the end of its approach, since several signals may lead into one track.
                var rightward = _bearings.FacesRight(signal);
                var behind = signal.Approach.Take(1).FirstOrDefault(_tracks.Contains);
                if ((behind ?? signal.Routes.Select(route => route.Tracks[0]).FirstOrDefault(_tracks.Contains)) is not { } track) return;
                var x = rightward == behind is null ? _grid.Left(track) : _grid.Right(track);
                _placings[signal] = new Placing(key, x, _grid.Row(track), rightward);
                return;
            }

            // A switch with no turnout to show, or a device: on its track, or midway along a route over it.
            var over = _scene.Territory!.Routes.Where(
                route => element is Switch points ? route.RunsOver(points) : route.Devices.Contains(element));
            var on = over.Select(route => route.Tracks[(route.Tracks.Count - 1) / 2]).Prepend((element as Switch)?.Track)
                .FirstOrDefault(track => track is not null && _tracks.Contains(track));
            if (on is null) return;
            var (at, y) = (Middle(on) + (element is Switch ? -0.08 : 0.36), _grid.Row(on));
            while (_placings.Values.Any(placed => placed.Y == y && Math.Abs(placed.X - at) < 0.1)) at += 0.15;
            _placings[element] = new Placing(key, at, y);
        }
    }
}
