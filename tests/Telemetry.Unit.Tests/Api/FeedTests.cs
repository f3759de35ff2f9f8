using Telemetry.Formats.Territories;
using Telemetry.Storage.History;
using Telemetry.Web.Alerts;

namespace Telemetry.Tests;

public sealed class FeedTests
{
    private const long Noon = 1_772_452_800_000;

    [Theory]
    [InlineData(10, 10, null, "Live")]
    [InlineData(3600, 10, null, "Behind")]
    [InlineData(121, 121, null, "Dead")]
    [InlineData(599, 599, "harbor", "Live")]
    [InlineData(601, 601, "harbor", "Dead")]
    [InlineData(10, 10, "prairie", "Empty")]
    public void The_feed_is_live_only_while_recent_events_arrive(int eventAge, int arrivalAge, string? territory, string state)
    {
        Hearing[] heard = [new("harbor", 0, Noon - (eventAge * 1000), Noon - (arrivalAge * 1000)), new("", 0, Noon, Noon)];
        var watched = territory is null ? null : TerritoryFiles.Load(Repo.Territories).OrThrow().Named(territory);
        Assert.Equal(state, $"{Feed.Of(heard, watched, 2 * Times.Minute, Noon).State}");
    }
}
