using System.Net.Http.Headers;
using System.Security.Cryptography;
using System.Text;
using Telemetry.Storage.Tables;
using Telemetry.Streaming.Runtime;

namespace Telemetry.Streaming.Notifying;

/// <summary>Somewhere that findings are sent. A failure to send is a <see cref="SigtelException"/>.</summary>
/// <param name="address">May hold a secret, so only its hash is stored.</param>
internal abstract class Receiver(string kind, string name, string address)
{
    public string Kind { get; } = kind;

    public string Name { get; } = $"{kind} {name}";

    public string Key { get; } = $"{kind}-{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(address)), 0, 8)}";

    public virtual int MostAtOnce => 1;

    /// <summary>It wants <see cref="SendAsync"/> called although nothing is new.</summary>
    public virtual bool IsDue => false;

    /// <summary>A maintenance window mutes it. One that keeps the record is never muted.</summary>
    public virtual bool PagesPeople => false;

    /// <summary>It holds the finding as an alert, and so must hear of its end.</summary>
    public virtual bool IsFiring(Finding finding) => false;

    public abstract Task SendAsync(IReadOnlyList<StoredFinding> announced, CancellationToken cancel);

    /// <summary>These are a territory's open findings as it is taken up; none when it is let go.</summary>
    public virtual void Hold(string territory, IReadOnlyList<Finding> open)
    {
    }
}

internal abstract class HttpReceiver(
    string kind, Uri address, HttpClient http, ILogger log) : Receiver(kind, address.Authority, address.ToString())
{
    public override bool PagesPeople => true;

    protected async Task PostAsync(byte[] json, CancellationToken cancel)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, address) { Content = new ByteArrayContent(json) };
        request.Content.Headers.ContentType = new MediaTypeHeaderValue("application/json");
        if (address.UserInfo.Length > 0)
        {
            request.Headers.Authorization =
                new("Basic", Convert.ToBase64String(Encoding.UTF8.GetBytes(Uri.UnescapeDataString(address.UserInfo))));
        }

        try
        {
            using var response = await http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancel);

            // Sending again cannot mend a body that is refused, and would hold up every alert behind it.
            if ((int)response.StatusCode is 400 or 413 or 422) log.NotificationRefused(Name, (int)response.StatusCode);
            else if (!response.IsSuccessStatusCode) throw new SigtelException($"it answered {(int)response.StatusCode}.");
        }
        catch (Exception e) when (e is HttpRequestException or OperationCanceledException && !cancel.IsCancellationRequested)
        {
            throw new SigtelException(e.GetBaseException().Message, e);
        }
    }
}

internal sealed class Webhook(Uri address, HttpClient http, ILogger log) : HttpReceiver("webhook", address, http, log)
{
    public override Task SendAsync(IReadOnlyList<StoredFinding> announced, CancellationToken cancel) =>
        PostAsync(Announcement.Json(announced[0]), cancel);
}
