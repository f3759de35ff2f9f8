using Telemetry.Streaming.Live;
using Telemetry.Web.Access;
using Telemetry.Web.Http;
using Telemetry.Web.Routing;

namespace Telemetry.Web.Api;

internal sealed record RejectedLine(long Line, string Reason);

internal sealed record Receipt(int Accepted, List<RejectedLine> Rejected);

/// <summary>POST /api/v1/events</summary>
internal static class PostEvents
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    public static Operation To(LiveService service) => Operation.Answering(
        HttpMethods.Post, "/api/v1/events", Role.Ingest, "Takes events, and answers once they are durable.", [],
        call => HandleAsync(call.Http, service)) with
    { Takes = ["text/csv", "application/x-ndjson"] };

    private static async Task<Receipt> HandleAsync(HttpContext http, LiveService service)
    {
        var json = IsJsonLines(http.Request);
        RequireRoom(service);
        var posted = await ReadAsync(http, service, json);

        // Many requests may have been let in together.
        RequireRoom(service);
        var accepted = posted.Events.Count;
        try
        {
            await service.AcceptAsync(posted).WaitAsync(Patience, http.RequestAborted);
        }
        catch (TimeoutException)
        {
            throw new Problem(
                StatusCodes.Status503ServiceUnavailable, "The events are not yet durable. Send them again; none will count twice.");
        }

        return new Receipt(accepted, [.. posted.Rejections.Select(rejection => new RejectedLine(rejection.Line, rejection.Reason))]);
    }

    private static void RequireRoom(LiveService service)
    {
        if (service.IsPushingBack)
        {
            throw new Problem(
                StatusCodes.Status503ServiceUnavailable, "The store is behind, and the buffer is full. Send this again later.");
        }
    }

    /// <summary>No other type is taken, which also keeps out what a web page could send unasked.</summary>
    private static bool IsJsonLines(HttpRequest request) =>
        request.Headers.ContentEncoding is not ([] or ["identity"])
            ? throw new Problem(StatusCodes.Status415UnsupportedMediaType, "The body must not be compressed.")
            : request.ContentType?.Split(';')[0].Trim().ToLowerInvariant() switch
            {
                "text/csv" => false,
                "application/x-ndjson" or "application/jsonl" => true,
                _ => throw new Problem(StatusCodes.Status415UnsupportedMediaType, "Content-Type must be text/csv or application/x-ndjson."),
            };

    private static async Task<PostedEvents> ReadAsync(HttpContext http, LiveService service, bool json)
    {
        try
        {
            using var body = new MemoryStream();
            await http.Request.Body.CopyToAsync(body, http.RequestAborted);
            body.Position = 0;
            return service.Read(body, json);
        }
        catch (BadHttpRequestException e)
        {
            var tooLarge = e.StatusCode == StatusCodes.Status413PayloadTooLarge;
            throw new Problem(
                e.StatusCode, tooLarge ? $"The body is over the limit of {Limits.RequestBytes >> 20} MiB. Send it in parts." : e.Message);
        }
        catch (SigtelException e)
        {
            throw new Problem(StatusCodes.Status400BadRequest, e.Message);
        }
    }
}
