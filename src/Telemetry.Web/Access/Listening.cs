using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Microsoft.AspNetCore.Hosting;

namespace Telemetry.Web.Access;

/// <summary>Where the service may listen. With no sign-in, only this machine may reach it.</summary>
internal static class Listening
{
    /// <returns>Whether credentials will cross a network unencrypted, as far as can be told.</returns>
    public static bool Configure(IWebHostBuilder host, string urls, AccessOptions access)
    {
        List<Uri> addresses =
        [
            .. urls.Split([';', ','], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries).DefaultIfEmpty(urls)
                .Select(url => Read(url, access)),
        ];
        host.UseUrls([.. addresses.Select(uri => $"{uri.Scheme}://{uri.Host}:{uri.Port}")]);
        if (addresses.Exists(uri => uri.Scheme == "https"))
        {
            var (certificate, chain) = ReadCertificate(access);
            host.UseKestrelHttpsConfiguration().ConfigureKestrel(kestrel =>
                kestrel.ConfigureHttpsDefaults(https => (https.ServerCertificate, https.ServerCertificateChain) = (certificate, chain)));
        }

        return access.PublicUrl?.Scheme != "https" && addresses.Exists(uri => uri.Scheme == "http" && !IsLoopback(uri.Host));
    }

    public static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
            || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    private static Uri Read(string url, AccessOptions access)
    {
        // The web server would take any other name to mean every interface.
        if (!Uri.TryCreate(url.Replace("://*", "://[::]", StringComparison.Ordinal), UriKind.Absolute, out var uri)
            || uri is not { Scheme: "http" or "https", PathAndQuery: "/", UserInfo: "" }
            || !(IsLoopback(uri.Host) || (!access.IsOpen && IPAddress.TryParse(uri.Host, out _))))
        {
            throw new SigtelException($"Will not listen on {url}. " + (access.IsOpen
                ? "With neither --tokens nor --oidc-issuer, the service takes only loopback addresses like http://127.0.0.1:8236."
                : "Give an IP address and a port, like https://0.0.0.0:8236."));
        }

        return uri;
    }

    private static (X509Certificate2, X509Certificate2Collection) ReadCertificate(AccessOptions access)
    {
        var path = access.Certificate ?? throw new SigtelException("An https:// address needs --tls-certificate.");
        try
        {
            X509Certificate2Collection chain = [];
            chain.ImportFromPemFile(path);
            return (X509Certificate2.CreateFromPemFile(path, access.Key), chain);
        }
        catch (Exception e) when (e is CryptographicException or ArgumentException)
        {
            throw new SigtelException($"Cannot use {path} as a PEM certificate with its key: {e.Message}", e);
        }
    }
}
