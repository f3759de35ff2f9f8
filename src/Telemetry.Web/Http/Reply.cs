using System.Text.Json;
using Telemetry.Model.Serialization;

namespace Telemetry.Web.Http;

internal static class Reply
{
    public static Task JsonAsync<T>(HttpContext http, T answer, string contentType = "application/json")
    {
        http.Response.ContentType = contentType;
        return JsonSerializer.SerializeAsync(http.Response.Body, answer, Json.Options, http.RequestAborted);
    }

    /// <param name="name">Ours, never a user's.</param>
    public static void AsDownload(HttpContext http, string name, string contentType) =>
        (http.Response.ContentType, http.Response.Headers.ContentDisposition) = (contentType, $"attachment; filename=\"{name}\"");
}
