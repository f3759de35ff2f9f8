using Telemetry.Storage.Actions;
using Telemetry.Streaming.Actions;

namespace Telemetry.Tests;

public sealed class MutingTests
{
    [Theory]
    [InlineData("loss-of-shunt", "W1", "", true)]
    [InlineData("loss-of-shunt", "W1", "1T", true)]
    [InlineData("loss-of-shunt", "W1", "MT", false)]
    [InlineData("loss-of-shunt", "", "", false)]
    [InlineData("route-release.early", "W1", "", false)]
    public void A_window_mutes_only_what_it_names_and_nothing_critical(string rule, string site, string subject, bool muted)
    {
        var window = new Suppression("id", SuppressionKind.Maintenance, "t", site, subject, "", 10, 20, "who", "why");
        var finding = new Finding
        {
            Rule = Rule.Named(rule)!,
            Territory = "t",
            Site = "W1",
            Subject = "1T",
            Start = 12,
            End = 13,
            Citation = new Citation(null),
            Summary = "",
        };

        Assert.Equal(muted, new OperatorActions([window], []).WindowOver(finding, now: 15) is not null);
    }
}
