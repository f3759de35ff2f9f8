using System.Text.Json;

namespace Telemetry.Tests;

public sealed class ReplayTests : LiveTest
{
    [Fact]
    public void A_replay_starts_from_the_last_reports_and_is_unknown_across_a_gap_until_each_point_is_reported_again()
    {
        var service = Serve();
        service.Accept(Lines("lost-event-is-no-false-proceed"));
        Eventually(() => Assert.NotEmpty(service.Findings("rule=recorder.gap")));
        JsonElement Replay(string from) =>
            service.Json($"/api/v1/replay?territory=prairie&site=W1&from=2026-03-02T{from}Z&to=2026-03-02T12:04:00Z");
        string History(JsonElement replay, string key) =>
            string.Join(", ", replay.Items("elements").Single(element => element.Say("key") == key)
            .Items("changes").Select(change => $"{change.Say("time")[14..19]} {change.Say("value")}"));

        var (early, late) = (Replay("12:00:15"), Replay("12:02:00"));

        Assert.Equal("00:15 approach, 01:00 -", History(early, "signal:W1/2E"));
        Assert.Equal("00:15 clear, 01:00 -, 01:10 occupied", History(early, "track:W1/MT"));
        Assert.Equal(("02:00 -", "02:00 occupied", "02:00 stop"),
            (History(late, "signal:W1/2E"), History(late, "track:W1/MT"), History(late, "signal:E1/2EA")));
        Assert.Equal("America/Chicago Track AT occupied", early.Say("zone", "steps.0.effect"));
        Assert.Contains(early.Items("timing.shapes"), shape => shape.Say("ink") == "unknown");
        Assert.Contains(early.Items("timing.shapes"), shape => shape.Say("text") == "2026-03-02 CST");
    }

    [Fact]
    public void A_release_is_marked_from_the_drop_of_its_signal_against_the_time_required()
    {
        var service = Serve();
        service.Accept(Lines("time-locking-short"));
        Eventually(() => Assert.NotEmpty(service.Findings("rule=route-release.time-locking")));

        var shapes = service.Json($"/api/v1/replay?finding={service.Findings("rule=route-release.time-locking")[0].Say("id")}")
            .Items("timing.shapes");

        double Length(string ink) =>
            shapes.First(shape => shape.Say("ink") == ink).Items("at") is var at ? at[^2].GetDouble() - at[0].GetDouble() : 0;
        Assert.Contains(shapes, shape => shape.Say("text") == "measured 100 s, limit 162 s");
        Assert.Equal(1.62, Length("limit") / Length("measure"), 0.01);
    }
}
