using Telemetry.Streaming.Batch;

namespace Telemetry.Tests;

public sealed class WarmUpTests
{
    [Fact]
    public void The_warm_up_goes_all_the_way_to_a_finding() => Assert.Equal(Rule.LossOfShunt, Assert.Single(WarmUp.Run()).Rule);
}
