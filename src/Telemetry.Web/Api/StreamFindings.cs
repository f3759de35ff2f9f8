using System.Buffers;
using System.Globalization;
using System.Text;
using Telemetry.Streaming.Notifying;
using Telemetry.Web.Http;

namespace Telemetry.Web.Api;

/// <summary>GET /api/v1/findings/stream, as server-sent events.</summary>
internal static class StreamFindings
{
    private const string Header = "Last-Event-ID";

    /// <summary>A comment this often lets a listener tell a quiet railway from a dead connection.</summary>
    private static readonly TimeSpan KeepAlive = TimeSpan.FromSeconds(5);

    public static async Task HandleAsync(HttpContext http, FindingStream stream, CancellationToken stopping)
    {
        long? after = http.Request.Headers[Header].ToString() is not { Length: > 0 } text ? null
            : long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var id) ? id
            : throw Problem.In(Header, "the id of an earlier event");
        (http.Response.ContentType, http.Response.Headers.CacheControl) = ("text/event-stream", "no-store");

        using var done = CancellationTokenSource.CreateLinkedTokenSource(http.RequestAborted, stopping);
        var (output, items) = (http.Response.BodyWriter, stream.ListenAsync(after, done.Token).GetAsyncEnumerator(done.Token));
        Task<bool>? next = null;
        try
        {
            while (true)
            {
                next ??= items.MoveNextAsync().AsTask();
                await ((Task)next.WaitAsync(KeepAlive, done.Token)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                if (!next.IsCompleted)
                {
                    output.Write(": alive\n\n"u8);
                }
                else
                {
                    if (!await next) return;
                    Write(output, items.Current);
                    next = null;
                }

                await output.FlushAsync(done.Token);
            }
        }
        catch (OperationCanceledException) when (done.IsCancellationRequested)
        {
            // The listener left, or the service is stopping.
        }
        finally
        {
            await done.CancelAsync();
            await (next ?? Task.CompletedTask).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await items.DisposeAsync();
        }
    }

    private static void Write(IBufferWriter<byte> output, StreamItem item)
    {
        Encoding.ASCII.GetBytes(string.Create(CultureInfo.InvariantCulture, $"id: {item.Id}\n"), output);
        if (item.Json.Length > 0)
        {
            output.Write("data: "u8);
            output.Write(item.Json);
            output.Write("\n"u8);
        }

        output.Write("\n"u8);
    }
}
