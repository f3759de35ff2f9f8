using System.Text.Json;

namespace Telemetry.Tests;

public sealed class TrainLiveTests : LiveTest
{
    [Fact]
    public void With_late_and_repeated_events_and_a_crash_trains_come_to_equal_batch_wherever_they_show()
    {
        string[] names = ["cowan", "meet", "double-track-and-crossovers"];
        foreach (var name in names) Scratch.Write($"scenes/{name}.yaml", File.ReadAllText(Scenes.Territory(name)));
        string[] lines = [.. names.SelectMany(Scenes.Lines).Order(StringComparer.Ordinal)];
        var (territories, hook) = (Scratch["scenes"], Own(new Catcher()));
        var first = ServeApart(territories, "--webhook", hook.Url);

        first.Accept(lines.Where((_, index) => index % 7 != 3));
        first.Kill();
        var service = Serve(territories, "--webhook", hook.Url);
        foreach (var some in lines.Chunk(90).Reverse()) service.Accept(some);

        AssertConverges(service, lines, territories);
        var (lost, follower) = ("L/1T@2026-03-02T12:00:30.200Z", "L/1T@2026-03-02T12:07:55.655Z");
        bool NamesIt(JsonElement finding) =>
            finding.TryGetProperty("train", out _) && finding.Say("train", "train_behind") == $"{lost} {follower}";
        Assert.Contains(service.Findings("territory=cowan"), NamesIt);
        Eventually(() => Assert.Contains(hook.Caught, post => NamesIt(JsonElement.Parse(post.Body))));
        Assert.Contains(lost, service.Get("/api/v1/export/findings?territory=cowan").Body);
        Assert.Contains(follower, service.Get("/api/v1/export/train-movements?territory=cowan&from=2026-03-02T12:02Z").Body);
        Assert.Contains($",{lost},toward 5T,,{follower}", RunAnalyze(lines, territories, null, "--format", "csv").Output);

        Assert.Equal(0, service.Stop());
        AssertStoreAgrees(ServedStore, lines, territories);
        Assert.Contains("\"1T\"", Sigtel.Query(
            ServedStore, "SELECT track FROM findings JOIN train_movements USING (territory, train) WHERE rule = 'train-lost'"));
    }
}
