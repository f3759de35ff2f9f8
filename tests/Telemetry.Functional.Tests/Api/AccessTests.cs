using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;

namespace Telemetry.Tests;

public sealed class AccessTests : LiveTest
{
    private static readonly string[] Roles = ["ingest", "viewer", "operator", "admin"];

    /// <summary>Who may use each route, written out here so that a new route must be given thought.</summary>
    private static readonly Dictionary<string, string[]> Needs = new()
    {
        ["nothing"] =
        [
            "GET /healthz", "GET /readyz", "GET /openapi/v1.json", "GET /api/v1/session", "GET /auth/sign-in", "GET /auth/callback",
            "POST /auth/token", "POST /auth/sign-out",
        ],
        ["ingest admin"] = ["POST /api/v1/events"],
        ["viewer operator admin"] =
        [
            "GET /metrics", "GET /api/v1/findings", "GET /api/v1/findings/stream", "GET /api/v1/findings/{id}", "GET /api/v1/alerts",
            "GET /api/v1/actions", "GET /api/v1/replay", "GET /api/v1/recorders", "GET /api/v1/export/{view}", "GET /api/v1/territories",
            "GET /api/v1/rules", "GET /api/v1/history/counts", "GET /api/v1/history/tracks", "GET /api/v1/history/releases",
            "GET /api/v1/history/throws", "GET /api/v1/history/warnings", "GET /api/v1/inspections", "GET /api/v1/reports",
            "GET /api/v1/reports/{id}", "GET /api/v1/reports/{id}/documents/{format}", "GET /api/v1/findings/{id}/report",
            "GET /api/v1/summaries/{period}", "GET /api/v1/summaries/{period}/documents/{format}",
        ],
        ["operator admin"] =
        [
            "POST /api/v1/acknowledgments", "POST /api/v1/shelves", "DELETE /api/v1/shelves/{id}", "POST /api/v1/maintenance",
            "DELETE /api/v1/maintenance/{id}", "POST /api/v1/reports", "POST /api/v1/reports/{id}/details",
            "POST /api/v1/reports/{id}/accident",
        ],
        ["admin"] = ["POST /api/v1/reports/{id}/status"],
    };

    [Fact]
    public void Every_route_is_tried_with_no_credentials_a_false_token_and_each_role()
    {
        var tokens = Roles.ToDictionary(role => role, role => Token($"{role} desk", role));
        var service = Serve(null, "--tokens", Scratch["tokens"]);
        var described = service.Json("/openapi/v1.json").At("paths").EnumerateObject()
            .SelectMany(path => path.Value.EnumerateObject(), (path, method) => $"{method.Name.ToUpperInvariant()} {path.Name}");
        Assert.Equal(Needs.Values.SelectMany(routes => routes).Order(), described.Order());

        foreach (var (who, route) in Needs.SelectMany(entry => entry.Value, (entry, route) => (entry.Key, route)))
        {
            string Try(string? token) => Status(service, route, token) switch
            {
                401 => "who?",
                403 => "no",
                < 500 => "yes",
                var status => $"{status}",
            };

            var stranger = who == "nothing" ? "yes" : "who?";
            Assert.Equal(
                string.Join(
                    ' ', [route, stranger, stranger, .. Roles.Select(role => who == "nothing" || who.Contains(role) ? "yes" : "no")]),
                string.Join(' ', [route, Try(null), Try("sigtel_false"), .. Roles.Select(role => Try(tokens[role]))]));
        }
    }

    [Fact]
    public void A_token_is_kept_only_as_a_hash_names_its_actions_and_is_revoked_with_no_restart()
    {
        var (kept, revoked) = (Token("Pupitre n° 1", "admin"), Token("old", "viewer"));
        Assert.DoesNotContain(kept[7..], File.ReadAllText(Scratch["tokens"]), StringComparison.Ordinal);
        Assert.Contains(
            "has a token named old", Sigtel.Run("token", "old", "--role", "viewer", "--tokens", Scratch["tokens"]).Expect(2).Errors);
        var service = Serve(null, "--tokens", Scratch["tokens"]);
        service.Http.DefaultRequestHeaders.Authorization = new("Bearer", kept);

        service.Json("/api/v1/maintenance?by=someone+else", new { territory = "prairie", site = "W1", reason = "Tests", minutes = 5 });
        Assert.Equal("Pupitre n° 1", service.Json("/api/v1/actions").Say("items.0.who"));

        Assert.Equal(200, Status(service, "GET /api/v1/alerts", revoked));
        File.WriteAllLines(Scratch["tokens"], File.ReadAllLines(Scratch["tokens"])[..1]);
        Eventually(() => Assert.Equal(401, Status(service, "GET /api/v1/alerts", revoked)));

        File.WriteAllText(Scratch["tokens"], $"{revoked} viewer pasted by mistake");
        Eventually(
            () => Assert.True(Status(service, "GET /api/v1/alerts", kept) == 200 && service.Log.Contains("old tokens stay in force")));
        Assert.DoesNotContain(revoked, service.Log, StringComparison.Ordinal);
    }

    [Fact]
    public void With_no_sign_in_other_sites_can_only_link_to_the_service()
    {
        (string Route, string Headers, int Status)[] requests =
        [
            ("POST /api/v1/maintenance", "Origin: http://other.example", 403),
            ("POST /api/v1/events", "Origin: null", 403),
            ("POST /api/v1/events", "Sec-Fetch-Site: cross-site|Sec-Fetch-Dest: document", 403),
            ("GET /api/v1/alerts", "Sec-Fetch-Site: same-site|Sec-Fetch-Dest: script", 403),
            ("GET /", "Host: other.example", 400),
            ("GET /history", "Sec-Fetch-Site: cross-site|Sec-Fetch-Dest: document", 200),
        ];
        var service = Serve();

        Assert.All(requests, request => Assert.Equal(request.Status, Status(service, request.Route, null, request.Headers.Split('|'))));
    }

    [Theory]
    [InlineData("--public-url https://sigtel.example", "needs --tokens or --oidc-issuer")]
    [InlineData("--oidc-issuer http://provider.example --oidc-client-id a", "must be an https://")]
    [InlineData("--oidc-issuer https://provider.example --oidc-client-id a", "SIGTEL_OIDC_CLIENT_SECRET")]
    [InlineData("--oidc-client-id a", "needs --oidc-issuer")]
    [InlineData("--tokens no-such-file", "no such file")]
    [InlineData("--tokens README.md", "a line must be sha256:HASH ROLE NAME")]
    [InlineData("--urls https://127.0.0.1:8236", "needs --tls-certificate")]
    [InlineData("--urls https://127.0.0.1:8236 --tls-certificate README.md", "as a PEM certificate")]
    public void Access_that_is_set_up_wrongly_stops_the_service_from_starting(string options, string cause) => Assert.Contains(
        cause, Sigtel.Run(["serve", "--territory", Repo.Territories, "--store", ServedStore, .. options.Split(' ')]).Expect(2).Errors);

    [Fact]
    public async Task It_serves_https_with_a_pem_certificate_and_its_cookie_is_then_secure()
    {
        using var key = ECDsa.Create();
        using var certificate = new CertificateRequest("CN=localhost", key, HashAlgorithmName.SHA256)
            .CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        var (token, pem) =
            (Token("wall", "viewer"), Scratch.Write("tls.pem", $"{certificate.ExportCertificatePem()}\n{key.ExportPkcs8PrivateKeyPem()}"));
        var service = Own(new ServiceProcess(
            Repo.At("bin/sigtel"),
            ["--territory", Repo.Territories, "--store", ServedStore, "--tokens", Scratch["tokens"], "--tls-certificate", pem],
            url: $"https://127.0.0.1:{Ports.Free()}"));
        Eventually(() => Assert.Contains("Listening on https://", service.Log));
        using var http = new HttpClient(
            new HttpClientHandler { ServerCertificateCustomValidationCallback = (_, sent, _, _) => certificate.Equals(sent) });

        using var signedIn = await http.PostAsync($"{service.Url}/auth/token", System.Net.Http.Json.JsonContent.Create(new { token }));

        Assert.EndsWith("secure; samesite=strict; httponly", signedIn.Headers.GetValues("Set-Cookie").Last(), StringComparison.Ordinal);
        Assert.Equal(HttpStatusCode.OK, (await http.GetAsync($"{service.Url}/api/v1/alerts")).StatusCode);
    }

    private static int Status(Service service, string route, string? token, params string[] headers)
    {
        var (method, path) =
            (new HttpMethod(route.Split(' ')[0]), route.Split(' ')[1].Replace("{view}", "findings", StringComparison.Ordinal));
        using var request = new HttpRequestMessage(method, path);
        if (method == HttpMethod.Post) request.Content = new StringContent("{}", Encoding.UTF8, "application/json");
        if (token is not null) request.Headers.Authorization = new("Bearer", token);
        foreach (var header in headers.Select(line => line.Split(": "))) request.Headers.Add(header[0], header[1]);
        using var response = service.Http.Send(request, HttpCompletionOption.ResponseHeadersRead);
        if (!response.IsSuccessStatusCode) Assert.Equal("application/problem+json", response.Content.Headers.ContentType?.MediaType);
        return (int)response.StatusCode;
    }

    private string Token(string name, string role) =>
        Sigtel.Run("token", name, "--role", role, "--tokens", Scratch["tokens"]).Expect(0).Lines[0];
}
