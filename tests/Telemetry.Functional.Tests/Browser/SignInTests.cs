using System.Diagnostics;
using Microsoft.Playwright;

namespace Telemetry.Tests;

/// <summary>Against oidc-provider, an independent implementation that tests/provider.js starts.</summary>
public sealed class SignInTests : BrowserTest
{
    private const string Secret = "a secret for the tests alone";

    [Fact]
    public async Task People_sign_in_at_the_provider_act_as_their_groups_allow_and_stay_signed_in_across_a_restart()
    {
        var (url, port) = ($"http://127.0.0.1:{Ports.Free()}", Ports.Free());
        var token = Sigtel.Run("token", "feed", "--role", "admin", "--tokens", Scratch["tokens"]).Expect(0).Lines[0];
        Service StartService() => Own(new ServiceProcess(
            Repo.At("bin/sigtel"),
            [
                "--territory", Repo.Territories, "--store", ServedStore, "--tokens", Scratch["tokens"],
                "--oidc-issuer", $"http://127.0.0.1:{port}", "--oidc-client-id", "sigtel", "--oidc-scope", "groups",
                "--oidc-roles-claim", "groups", "--oidc-role", "operator=dispatchers", "--oidc-role", "viewer=analysts",
            ],
            variables: new() { ["SIGTEL_OIDC_CLIENT_SECRET"] = Secret }, url: url)).Ready();
        var start = new ProcessStartInfo(Tools.Find("node"), [Repo.At("tests/provider.js"), $"{port}", $"{url}/auth/callback", Secret])
        {
            RedirectStandardInput = true,
        };
        Own(Process.Start(start)!.StandardInput);
        var service = StartService();
        Until.True(() => Ports.IsOpen(port), "the provider to listen");
        Assert.Contains("Signing in failed", service.Get("/auth/callback?code=a&state=b").Body);
        Assert.Contains("a path on this service", service.Get("/auth/sign-in?return=//other.example").Body);
        service.Http.DefaultRequestHeaders.Authorization = new("Bearer", token);
        service.Accept(Lines("bridge-unlocked"));

        var visitor = await SignInAsync(url, "visitor");
        await Expect(visitor.GetByText("signed in as visitor, which does not have the viewer role")).ToBeVisibleAsync();

        var analyst = await SignInAsync(url, "analyst");
        await Expect(analyst.GetByRole(AriaRole.Listitem)).ToContainTextAsync("Unacknowledged");
        await Expect(Button(analyst, "Acknowledge")).ToHaveCountAsync(0);
        Assert.Equal(403, (await analyst.APIRequest.PostAsync($"{url}/api/v1/acknowledgments")).Status);

        var dispatcher = await SignInAsync(url, "dispatcher");
        await Expect(dispatcher.GetByLabel("Territory")).ToHaveValueAsync("harbor");
        Assert.Equal(0, service.Stop());
        StartService();
        await Button(dispatcher, "Acknowledge").ClickAsync();
        await Expect(analyst.GetByRole(AriaRole.Listitem)).ToContainTextAsync("Acknowledgeddispatcher,");

        var cookie = (await dispatcher.Context.CookiesAsync()).Single(cookie => cookie.Name == "sigtel-session");
        using var altered = new HttpClient(new HttpClientHandler { UseCookies = false });
        foreach (var (value, status) in new[] { (cookie.Value, 200), ($"{cookie.Value[..60]}AAAA{cookie.Value[64..]}", 401) })
        {
            using var request =
                new HttpRequestMessage(HttpMethod.Get, $"{url}/api/v1/alerts") { Headers = { { "Cookie", $"sigtel-session={value}" } } };
            Assert.Equal(status, (int)(await altered.SendAsync(request)).StatusCode);
        }

        await Button(dispatcher, "Sign out").ClickAsync();
        await Expect(dispatcher.GetByText("No alerts are shown until you sign in.")).ToBeVisibleAsync();
    }

    [Fact]
    public async Task A_wall_screen_signs_in_with_a_token_and_says_so_when_that_is_revoked()
    {
        var token = Sigtel.Run("token", "wall", "--role", "viewer", "--tokens", Scratch["tokens"]).Expect(0).Lines[0];
        var page = await OpenAsync(Serve(null, "--tokens", Scratch["tokens"]).Url);
        foreach (var (typed, shows) in new[] { ("guess", "That token is not known."), (token, "No feed") })
        {
            await page.GetByLabel("A token").FillAsync(typed);
            await Button(page, "Use this token").ClickAsync();
            await Expect(page.GetByText(shows)).ToBeVisibleAsync();
        }

        await File.WriteAllTextAsync(Scratch["tokens"], "");

        await Expect(page.GetByText("Signed out")).ToBeVisibleAsync();
    }

    private async Task<IPage> SignInAsync(string url, string login)
    {
        var page = await OpenAsync($"{url}/?territory=harbor");
        await page.GetByRole(AriaRole.Link, new() { Name = "Sign in" }).ClickAsync();
        await page.GetByLabel("Login").FillAsync(login);
        await Button(page, "Continue").ClickAsync();
        return page;
    }
}
