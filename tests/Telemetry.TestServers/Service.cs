using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Net.Http.Headers;
using System.Net.Http.Json;
using System.Text.Json;

namespace Telemetry.TestServers;

/// <summary>One real "sigtel serve" process, and its HTTP routes.</summary>
internal sealed class Service : IDisposable
{
    private readonly Process _process;
    private readonly ConcurrentQueue<string> _log = [];

    public Service(
        string program, IEnumerable<string> options, KafkaCluster? kafka = null, Dictionary<string, string>? variables = null,
        string? url = null)
    {
        Url = url ?? $"http://127.0.0.1:{Ports.Free()}";
        Http = new HttpClient { BaseAddress = new Uri(Url) };
        var start = new ProcessStartInfo(
            program, ["serve", "--urls", Url, .. options, .. kafka?.ServeOptions ?? []])
        { RedirectStandardError = true };
        foreach (var (name, value) in variables ?? []) start.Environment[name] = value;
        if (kafka is not null)
        {
            start.Environment["SIGTEL_KAFKA_CLIENT_SESSION_TIMEOUT_MS"] = kafka.SessionTimeout;
            start.Environment["SIGTEL_KAFKA_CLIENT_HEARTBEAT_INTERVAL_MS"] = "300";
        }

        _process = Process.Start(start)!;
        _process.ErrorDataReceived += (_, line) => _log.Enqueue(line.Data ?? "");
        _process.BeginErrorReadLine();
    }

    public string Url { get; }

    public HttpClient Http { get; }

    public string Log => string.Join('\n', _log);

    public bool HasExited => _process.HasExited;

    public bool IsReady => TryGet("/readyz")?.Status == HttpStatusCode.OK;

    public Service Ready()
    {
        Until.True(() => HasExited
            ? throw new InvalidOperationException($"The service stopped:\n{Log}")
            : IsReady, "the service to be ready", seconds: 900);
        return this;
    }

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
            var state = HasExited ? "gone" : File.ReadAllText($"/proc/{_process.Id}/status");
            throw new TimeoutException($"No answer from {request.RequestUri}.\n{Log}\nThe process: {state}", e);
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

    public long ResidentBytes()
    {
        _process.Refresh();
        return _process.WorkingSet64;
    }

    public long PeakBytes()
    {
        _process.Refresh();
        return _process.PeakWorkingSet64;
    }

    public TimeSpan ProcessorTime()
    {
        _process.Refresh();
        return _process.TotalProcessorTime;
    }

    public void Signal(string name) => Process.Start("sh", ["-c", $"kill -{name} {_process.Id}"]).WaitForExit();

    /// <returns>Its exit status after SIGTERM.</returns>
    public int Stop()
    {
        Signal("TERM");
        if (!_process.WaitForExit(TimeSpan.FromSeconds(90))) throw new TimeoutException($"The service did not stop:\n{Log}");
        _process.WaitForExit();
        return _process.ExitCode;
    }

    /// <summary>kill -9.</summary>
    public void Kill()
    {
        _process.Kill();
        _process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        Http.Dispose();
    }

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
