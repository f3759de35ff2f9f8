using Telemetry.Reports.Replay;

namespace Telemetry.Reports.Diagrams;

/// <summary>Draws elements and their relays against time, with each finding's measured time against its limit.</summary>
internal sealed class TimingDiagram
{
    private const double Left = 170;
    private const double Row = 24;
    private const double Axis = 26;
    private const int MostMarked = 6;

    private static readonly long[] TickSeconds = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600];

    private readonly List<Shape> _shapes = [];
    private readonly Replayed _replay;
    private readonly Playback _played;
    private readonly double _right;
    private double _y = Axis;

    private TimingDiagram(Replayed replay, double width) => (_replay, _played, _right) = (replay, replay.Playback, width - 12);

    /// <param name="mostRows">Rows past this are left out, and the drawing says so.</param>
    public static Drawing Draw(Replayed replay, double width, int mostRows)
    {
        var diagram = new TimingDiagram(replay, width);
        var marked = replay.Findings.Where(diagram.IsInView).ToList();
        foreach (var alike in FindingCorrelation.Repeats(marked).Take(MostMarked)) diagram.Mark(alike[0], alike.Count);
        var (top, rows) = (diagram._y, diagram.Rows().ToList());
        foreach (var row in rows.Take(mostRows))
        {
            row();
            diagram._y += Row;
        }

        var bottom = diagram._y;
        diagram._shapes.InsertRange(0, [.. diagram.Grid(top, bottom), .. marked.Select(finding => diagram.Band(finding, top, bottom))]);
        if (rows.Count > mostRows)
            diagram.Write(Form.TextLeft, Ink.Tick, 0, (diagram._y += Row) - 8, $"{rows.Count - mostRows} more not shown");
        return new Drawing(width, diagram._y + 4, Left, diagram._right, diagram._shapes);
    }

    private static string Fit(string text, double width) => (int)(width / Drawing.LetterWidth) is var most && text.Length <= most
        ? text
        : string.Concat(text.EnumerateRunes().Take(most / 2).Select(rune => rune.ToString())) + "…"
            + string.Concat(text.EnumerateRunes().TakeLast((most - 1) / 2).Select(rune => rune.ToString()));

    private static double? Number(string? value) => value is not null && Value.TryParseNumber(value, out var number) ? number.Number : null;

    private static string Amount(double? amount, string? measure) => FormattableString.Invariant($"{amount:0.###} {measure}");

    private bool IsInView(Finding finding) =>
        Replayer.Measured(finding) is var (from, through) && from <= _played.Through && !(through < _played.From);

    private double X(long time) =>
        Math.Round(Left + ((_right - Left) * Math.Clamp((double)(time - _played.From) / (_played.Through - _played.From), 0, 1)), 1);

    /// <summary>
    /// The elements involved; with no finding, those of the site. Then each mode that was in force at some time, and other points
    /// that are cited, or are a locomotive's.
    /// </summary>
    private IEnumerable<Action> Rows()
    {
        var scene = _replay.Scene;
        var elements = scene.Subjects.Count > 0 || scene.Site is null
            ? scene.Involved
            : [.. scene.Elements.Where(element => element.Site == scene.Site)];
        var isWholeUnit = scene.Site is null || elements.Count == 0;
        HashSet<Point> drawn = [];
        foreach (var element in elements)
        {
            yield return () => State(element);
            foreach (var point in Scene.PointsOf(element).Where(drawn.Add))
                yield return () => Trace(point, point.Unit == element.Site.Unit ? point.Name : scene.NameOf(point));
        }

        foreach (var mode in scene.Modes.Where(mode => _played.Modes[mode].Exists(change => change.Value == mode.WhenTrue)))
            yield return () => State(mode);

        foreach (var point in _played.Points.Keys.Where(point => (isWholeUnit && point.Unit == scene.Unit) || scene.Cited.Contains(point))
            .Where(drawn.Add)
            .OrderBy(point => !scene.Cited.Contains(point)))
        {
            yield return () => Trace(point, scene.NameOf(point));
        }
    }

    private void Mark(Finding finding, int count)
    {
        var (from, through) = Replayer.Measured(finding);
        var (left, right, y) = (X(from), X(through ?? _played.Through), _y + 24);
        Write(Form.TextLeft, Ink.Verdict, 0, y - 10, Fit(finding.Rule.Name, Left));
        Write(Form.TextLeft, Ink.Tick, 0, y + 4, Fit($"{finding.Rule.Subject} {finding.Subject}", Left - 8));
        if (Replayer.LimitAt(finding) is { } end)
        {
            Line(Ink.Limit, left, y + 7, X(end), y + 7);
            if (end <= _played.Through) Line(Ink.Limit, X(end), y + 2, X(end), y + 12);
        }

        Line(Ink.Measure, left, y - 4, left, y + 4, left, y, right, y);
        if (through <= _played.Through) Line(Ink.Measure, right, y - 4, right, y + 4);
        string?[] figures =
        [
            finding.Measured is null ? null : $"measured {Amount(finding.Measured, finding.Measure)}",
            finding.Limit is null ? null : $"limit {Amount(finding.Limit, finding.Measure)}",
            through is null ? "still open" : null,
            count > 1 ? $"the first of {count}" : null,
        ];
        var words = string.Join(", ", figures.OfType<string>());
        Write(Form.TextLeft, Ink.Verdict, Math.Max(Left, Math.Min(left, _right - (words.Length * Drawing.LetterWidth))), y - 9, words);
        _y += 42;
    }

    private Shape Band(Finding finding, double top, double bottom)
    {
        var (from, through) = Replayer.Measured(finding);
        return new Shape(Form.Box, Ink.Fault, [X(from), top, Math.Max(2, X(through ?? _played.Through) - X(from)), bottom - top]);
    }

    private IEnumerable<Shape> Grid(double top, double bottom)
    {
        var (zone, most) = (_replay.Zone, (_right - Left) / 85);
        var step = Times.Second * TickSeconds.FirstOrDefault(
            seconds => (_played.Through - _played.From) / (seconds * Times.Second) < most, TickSeconds[^1]);
        yield return new Shape(Form.TextLeft, Ink.Tick, [0, 14], zone.Format(_played.From, "yyyy-MM-dd x"));
        var first = _played.From + ((step - ((_played.From + zone.OffsetAt(_played.From) + Times.Day) % step)) % step);
        for (var time = first; time <= _played.Through; time += step)
        {
            yield return new Shape(Form.Line, Ink.Grid, [X(time), top, X(time), bottom]);
            yield return new Shape(
                Form.TextCenter, Ink.Tick, [Math.Min(X(time), _right - 16), 14],
                zone.Format(time, step < Times.Minute ? "HH:mm:ss" : "HH:mm"));
        }
    }

    private void Heading(string name)
    {
        _y += 5;
        Line(Ink.Grid, 0, _y - 2, _right, _y - 2);
        Write(Form.TextLeft, Ink.Heading, 0, _y + 16, Fit(Prose.Sentence(name), Left - 20));
    }

    private void State(Mode mode)
    {
        Heading(mode.Element is null ? _replay.Scene.NameOf(mode) : $"{_replay.Scene.NameOf(mode)} {mode.WhenTrue}");
        Boxes(_played.Modes[mode], value => value == mode.WhenTrue ? Ink.Caution : Ink.Quiet);
    }

    private void State(Element element)
    {
        Heading($"{Scene.KindOf(element)} {_replay.Scene.NameOf(element)}");
        Boxes(_played.Elements[element], value => element switch
        {
            Signal => _replay.Scene.Territory!.Aspects[value].Kind switch
            {
                AspectKind.Stop => Ink.Quiet,
                AspectKind.Clear or AspectKind.Proceed => Ink.Go,
                _ => Ink.Caution,
            },
            Switch => value.StartsWith("not ", StringComparison.Ordinal) || value.EndsWith("unlocked", StringComparison.Ordinal)
                ? Ink.Caution
                : Ink.Quiet,
            _ => value is "clear" or "safe" ? Ink.Quiet : Ink.Busy,
        });
    }

    private void Trace(Point point, string name)
    {
        var changes = _played.Points[point];
        Write(Form.TextLeft, Ink.Label, 14, _y + 16, Fit(name, Left - 30));
        var known = changes.Where(change => change.Value is not null).Select(change => Number(change.Value)).ToList();
        if (known.Count == 0 || known.Contains(null))
        {
            Boxes(changes, _ => Ink.Quiet);
            return;
        }

        // A relay is drawn between 0 and 1, and a reading between its own extremes, with its values written in.
        var isRelay = known.All(number => number is 0 or 1);
        var (low, high, written) = (isRelay ? 0 : known.Min()!.Value, isRelay ? 1 : known.Max()!.Value, 0.0);
        var (floor, rise) = isRelay ? (_y + 19, 13.0) : (_y + 40, 26.0);
        double? before = null;
        foreach (var (left, right, value) in Stretches(changes))
        {
            double? level = Number(value) is { } number
                ? Math.Round(floor - (rise * (number - low) / Math.Max(high - low, 1e-9)), 1)
                : null;
            if (level is not { } y)
            {
                Box(Ink.Unknown, left, right, floor - rise, rise);
            }
            else
            {
                if (isRelay && value == "1") Box(Ink.High, left, right, y, rise);
                Line(Ink.Wave, left, before ?? y, left, y, right, y);
                if (!isRelay && left >= written && (written = left + ((value!.Length + 1) * Drawing.LetterWidth)) < _right)
                    Write(Form.TextLeft, Ink.Word, left + 2, y - 3, value);
            }

            before = level;
        }

        _y = floor - 19;
    }

    private void Boxes(List<Change> changes, Func<string, Ink> inkOf)
    {
        foreach (var (left, right, value) in Stretches(changes))
        {
            Box(value is null ? Ink.Unknown : inkOf(value), left, Math.Max(right, left + 1), _y + 3, Row - 6);
            if (new[] { value, value?.Split(", ")[^1] }.FirstOrDefault(
                text => (text?.Length * Drawing.LetterWidth) + 2 <= right - left) is { } fits)
            {
                Write(Form.TextCenter, Ink.Word, (left + right) / 2, _y + 16, fits);
            }
        }
    }

    private IEnumerable<(double Left, double Right, string? Value)> Stretches(List<Change> changes) => changes.Select((change, index) =>
        (X(change.Time), X(index + 1 < changes.Count ? changes[index + 1].Time : _played.Through), change.Value));

    private void Line(Ink ink, params double[] points) => _shapes.Add(new Shape(Form.Line, ink, points));

    private void Box(Ink ink, double left, double right, double top, double height) =>
        _shapes.Add(new Shape(Form.Box, ink, [left, top, Math.Round(right - left, 1), height]));

    private void Write(Form form, Ink ink, double x, double y, string text) =>
        _shapes.Add(new Shape(form, ink, [Math.Round(x, 1), y], text));
}
