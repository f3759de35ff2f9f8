using System.Net.Http.Headers;
using Telemetry.Formats.Timestamps;

namespace Telemetry.Cli.Commands;

/// <summary>Plays a simulated log to the live service as recorders would: the past at once, and the rest as it happens.</summary>
internal static class LiveFeed
{
    private const int MostLines = 50_000;
    private const int Attempts = 120;

    public static async Task PostAsync(string log, Uri service, TimeProvider clock, CancellationToken cancel)
    {
        using var http = new HttpClient { BaseAddress = service };
        List<string> due = [];
        foreach (var line in File.ReadLines(log).Skip(1))
        {
            var time = DateTimeOffset.FromUnixTimeMilliseconds(TimeParser.ParseUtc(line[..line.IndexOf(',')])!.Value);
            if (time > clock.GetUtcNow() || due.Count == MostLines) await SendAsync(http, due, clock, cancel);
            if (time - clock.GetUtcNow() is { Ticks: > 0 } wait) await Task.Delay(wait, clock, cancel);
            due.Add(line);
        }

        await SendAsync(http, due, clock, cancel);
    }

    private static async Task SendAsync(HttpClient http, List<string> lines, TimeProvider clock, CancellationToken cancel)
    {
        for (var attempt = 1; lines.Count > 0; attempt++)
        {
            try
            {
                using var body = new StringContent(string.Join('\n', lines), new MediaTypeHeaderValue("text/csv"));
                using var response = (await http.PostAsync("api/v1/events", body, cancel)).EnsureSuccessStatusCode();
                lines.Clear();
            }
            catch (HttpRequestException e)
            {
                if (attempt == Attempts || (int?)e.StatusCode < 500)
                    throw new SigtelException($"Cannot post to {http.BaseAddress}: {e.Message}", e);
                await Task.Delay(TimeSpan.FromMilliseconds(500), clock, cancel);
            }
        }
    }
}
