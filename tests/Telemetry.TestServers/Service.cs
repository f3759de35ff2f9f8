using System.Globalization;
using System.Net;
using System.Net.Http.Headers;
using System.Net.Http.Json;
using System.Text.Json;

namespace Telemetry.TestServers;

/// <summary>One running "sigtel serve", and its HTTP routes.</summary>
internal abstract class Service : IDisposable
{
    protected Service(string? url)
    {
        Url = url ?? $"http://127.0.0.1:{Ports.Free()}";
        Http = new HttpClient { BaseAddress = new Uri(Url) };
    }

    public string Url { get; }

    public HttpClient Http { get; }

    public abstract string Log { get; }

    public abstract bool HasExited { get; }

    public bool IsReady => TryGet("/readyz")?.Status == HttpStatusCode.OK;

    public (HttpStatusCode Status, string Body) Get(string path) => Send(new HttpRequestMessage(HttpMethod.Get, path));

    public (HttpStatusCode Status, string Body) Post(string body, string type = "text/csv") =>
        Send(new HttpRequestMessage(
            HttpMethod.Post, "/api/v1/events")
        { Content = new StringContent(body, new MediaTypeHeaderValue(type)) });

    public (HttpStatusCode Status, string Body) Act(string path, object body) =>
        Send(new HttpRequestMessage(HttpMethod.Post, path) { Content = JsonContent.Create(body) });

    /// <summary>The answer to a request that must succeed. It is a POST if there is a body.</summary>
    public JsonElement Json(string path, object? body = null) => (body is null ? Get(path) : Act(path, body)) switch
    {
        (HttpStatusCode.OK, var answer) => JsonElement.Parse(answer),
        var refusal => throw new InvalidOperationException($"{path}: {refusal}\n{Log}"),
    };

    public void Accept(IEnumerable<string> lines)
    {
        if (Post(string.Join('\n', lines)) is not (HttpStatusCode.OK, _) and var refusal)
            throw new InvalidOperationException($"{refusal}\n{Log}");
    }

    public (HttpStatusCode Status, string Body) Send(HttpRequestMessage request)
    {
        try
        {
            using var response = Http.Send(request);
            return (response.StatusCode, new StreamReader(response.Content.ReadAsStream()).ReadToEnd());
        }
        catch (TaskCanceledException e)
        {
            throw new TimeoutException($"No answer from {request.RequestUri}.\n{Log}", e);
        }
    }

    /// <summary>Every page of the findings.</summary>
    public List<JsonElement> Findings(string query = "limit=1000")
    {
        List<JsonElement> items = [];
        for (var cursor = ""; cursor is not null;)
        {
            var page = JsonSerializer.Deserialize<JsonElement>(Get($"/api/v1/findings?{query}&cursor={cursor}").Body);
            items.AddRange(page.GetProperty("items").EnumerateArray());
            cursor = page.GetProperty("next").GetString();
        }

        return items;
    }

    /// <summary>The sum of a metric's series.</summary>
    public double Metric(string name, string label = "") => Get("/metrics").Body.Split('\n')
        .Where(line => line.Split('{', ' ')[0] == name && line.Contains(label, StringComparison.Ordinal))
        .Sum(line => double.Parse(line[(line.LastIndexOf('}') + 1)..].Trim().Split(' ')[0], CultureInfo.InvariantCulture));

    /// <returns>Its exit status, once it has been told to stop and has drained.</returns>
    public abstract int Stop();

    public virtual void Dispose() => Http.Dispose();

    private (HttpStatusCode Status, string Body)? TryGet(string path)
    {
        try
        {
            return Get(path);
        }
        catch (HttpRequestException)
        {
            return null;
        }
    }
}

internal static class Services
{
    public static T Ready<T>(this T service) where T : Service
    {
        Until.True(() => service.HasExited
            ? throw new InvalidOperationException($"The service stopped:\n{service.Log}")
            : service.IsReady, "the service to be ready", seconds: 900);
        return service;
    }
}
