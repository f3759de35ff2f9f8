using System.Collections.Concurrent;
using System.Text.Json;

namespace Telemetry.TestServers;

/// <summary>A client of the findings stream.</summary>
internal sealed class Listener : IDisposable
{
    private readonly HttpClient _http = new();

    public Listener(Service service, string? lastId = null)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, $"{service.Url}/api/v1/findings/stream");
        if (lastId is not null) request.Headers.Add("Last-Event-ID", lastId);
        var response = _http.Send(request, HttpCompletionOption.ResponseHeadersRead).EnsureSuccessStatusCode();
        new Thread(() => Read(response)) { IsBackground = true }.Start();
    }

    public ConcurrentQueue<(string Id, JsonElement Finding, DateTimeOffset At)> Heard { get; } = [];

    /// <summary>Like "open false-proceed.occupied 2E".</summary>
    public string[] News => [.. Heard.Select(item => Describe(item.Finding))];

    public static string Describe(JsonElement finding) =>
        $"{finding.GetProperty("status")} {finding.GetProperty("rule")} {finding.GetProperty("subject")}";

    public void Dispose() => _http.Dispose();

    private void Read(HttpResponseMessage response)
    {
        try
        {
            using var reader = new StreamReader(response.Content.ReadAsStream());
            for (var id = ""; reader.ReadLine() is { } line;)
            {
                if (line.StartsWith("id: ", StringComparison.Ordinal)) id = line[4..];
                if (line.StartsWith("data: ", StringComparison.Ordinal))
                    Heard.Enqueue((id, JsonSerializer.Deserialize<JsonElement>(line[6..]), DateTimeOffset.UtcNow));
            }
        }
        catch (Exception e) when (e is IOException or ObjectDisposedException or OperationCanceledException)
        {
            // The service has gone.
        }
    }
}
