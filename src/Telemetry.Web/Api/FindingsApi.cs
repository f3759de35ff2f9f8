using System.Globalization;
using Telemetry.Storage.Live;
using Telemetry.Web.Access;
using Telemetry.Web.Http;
using Telemetry.Web.Routing;

namespace Telemetry.Web.Api;

/// <param name="Next">The cursor of the next page, if there is one.</param>
internal sealed record FindingPage(IReadOnlyList<Finding> Items, string? Next);

internal sealed class FindingsApi(Backing backing, CancellationToken stopping)
{
    private static readonly Parameter<int> Limit = Parameter.Limit(100, 1000);
    private static readonly Parameter<bool> Withdrawn = Parameter.Flag("withdrawn", "Include withdrawn findings.");
    private static readonly Parameter<(long, string)?> Cursor = new(
        "cursor", "The 'next' of an earlier answer.", "string",
        text => text.Split('-') is [var start, { Length: 32 } id] && Parameter.Whole(start) is < Times.End and var time
            ? (time, id)
            : throw Problem.In("cursor", "the 'next' of an earlier answer"));

    public IEnumerable<Operation> Operations =>
    [
        Operation.Get(
            "/api/v1/findings", Role.Viewer, "Findings, newest first. Times bound their start.",
            [.. Filters.OfFindings, Withdrawn, Limit, Cursor], ListAsync),
        new(HttpMethods.Get, "/api/v1/findings/stream", Role.Viewer,
            "Each announcement, as server-sent events. Resumes from Last-Event-ID.",
            call => StreamFindings.HandleAsync(call.Http, backing.Service.Stream, stopping)) { Gives = ["text/event-stream"] },
        Operation.Get(
            "/api/v1/findings/{id}", Role.Viewer, "One finding, withdrawn or not.", [Filters.Id],
            call => backing.FindingAsync(call.Get(Filters.Id)!, call.Cancel)),
    ];

    private async Task<FindingPage> ListAsync(Call call)
    {
        // One more than a page tells whether there is another.
        var (filter, limit) = (call.Findings() with { Withdrawn = call.Get(Withdrawn) }, call.Get(Limit));
        var found = await new StoredVerdicts(backing.Store).ListAsync(filter, limit + 1, call.Get(Cursor), call.Cancel);
        var last = found.Count > limit ? found[limit - 1] : null;
        return new FindingPage(
            [.. found.Take(limit)], last is null ? null : string.Create(CultureInfo.InvariantCulture, $"{last.Start}-{last.Id}"));
    }
}
