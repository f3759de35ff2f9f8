using Telemetry.Model.Serialization;
using Telemetry.Reports.Diagrams;
using Telemetry.Reports.Replay;
using Telemetry.Storage.Live;
using Telemetry.Storage.Queries;
using Telemetry.Web.Access;
using Telemetry.Web.Http;
using Telemetry.Web.Routing;

namespace Telemetry.Web.Api;

/// <param name="Key">How the track diagram names it.</param>
/// <param name="Subject">The finding is about it.</param>
internal sealed record ElementHistory(string Key, string Kind, string Site, string Id, bool Subject, List<Change> Changes);

internal sealed record AspectLook(string Name, AspectKind Kind);

/// <param name="Unfinished">It reaches the present, so asking again will give more.</param>
/// <param name="Nearby">The findings of the sites shown that start within it.</param>
internal sealed record Replay(
    string Territory, string Site, string Zone, Moment From, Moment To, bool CutShort, bool Unfinished, List<Step> Steps,
    List<ElementHistory> Elements, List<AspectLook> Aspects, TrackDiagram Track, Drawing Timing, List<Finding> Nearby);

internal sealed class ReplayApi(Backing backing)
{
    private const long UsualSpan = 15 * Times.Minute;
    private const int MostNearby = 50;
    private const int MostRows = 80;

    private static readonly Parameter<string?> FindingId =
        Parameter.Text("finding", "The finding to replay, in place of a territory and site.");
    private static readonly Parameter<int> Width = new(
        "width", "How wide to draw the timing diagram.", "integer",
        text => Parameter.Whole(text) is >= 600 and <= 4000 and var width ? (int)width : throw Problem.In("width", "from 600 to 4000"),
        Usual: 1100);

    public IEnumerable<Operation> Operations =>
    [
        Operation.Get(
            "/api/v1/replay", Role.Viewer,
            "A finding, or any site and time, with its diagrams. With no times, the site's last 15 minutes of events.",
            [FindingId, .. Filters.OfScope, Width], PlayAsync),
    ];

    private async Task<Replay> PlayAsync(Call call)
    {
        var (scope, width) = (call.Scope(), call.Get(Width));
        var finding = call.Get(FindingId) is { } id ? await backing.FindingAsync(id, call.Cancel) : null;
        var territory = finding is null ? backing.Railroad.Required(scope.Territory) : backing.Railroad.Named(finding.Territory);
        var (name, site) = finding is null ? (territory!.Name, territory.Required(scope.Site).Id) : (finding.Territory, finding.Site);

        var (from, through) = (scope.From, scope.To) switch
        {
            ({ } start, { } end) => (start, end),
            ({ } start, null) => (start, start + UsualSpan),
            (null, { } end) => (end - UsualSpan, end),
            _ => finding is null ? LatestSpan(name) : Replayer.SpanOf([finding]),
        };
        if (through <= from || through - from > Replayer.LongestSpan) throw Problem.In("to", "after 'from', by a day at most");

        // The future is not drawn as though nothing would change in it.
        var unfinished = through > backing.Now - (5 * Times.Second) && backing.Now > from;
        if (unfinished) through = Math.Min(through, backing.Now);

        var replay = await new Replayer(backing.Store)
            .PlayAsync(territory, site, finding is null ? [] : [finding], from, through, call.Cancel);
        var (scene, played) = (replay.Scene, replay.Playback);
        var nearby = await new StoredVerdicts(backing.Store).NewestAsync(
            new FindingFilter(new Scope(name, null, from, played.Through + 1)).Where
                .And("sites", scene.Elements.Select(element => element.Site.Id).Append(site).Distinct(), "site IN {sites:Array(String)}"),
            MostNearby, call.Cancel);
        nearby.Reverse();
        return new Replay(
            name, site, replay.Zone.Name, from, played.Through, replay.CutShort, unfinished, played.Steps,
            [
                .. scene.Elements.Select(element => new ElementHistory(
                    Scene.KeyOf(element), Scene.KindOf(element), element.Site.Id, element.Id, scene.Subjects.Contains(element),
                    played.Elements[element])),
            ],
            [.. territory?.Aspects.Values.Select(aspect => new AspectLook(aspect.Name, aspect.Kind)) ?? []],
            TrackDiagram.Of(scene),
            TimingDiagram.Draw(
                finding is null ? replay with { Findings = nearby.FindAll(near => near.Site == site) } : replay, width, MostRows),
            nearby);
    }

    private (long, long) LatestSpan(string territory)
    {
        var last = backing.Board.Hearings.FirstOrDefault(hearing => hearing.Territory == territory)?.LastEvent ?? backing.Now;
        return (last + Times.Second - UsualSpan, last + Times.Second);
    }
}
