namespace Telemetry.Tests;

public sealed class MaintenanceScheduleTests
{
    [Theory]
    [InlineData("10-20 30-40", "30-40 10-20 10-20", null)]
    [InlineData("", "10-20", 10L)]
    [InlineData("10-20", "10-20 30-40", 30L)]
    [InlineData("10-20 30-40", "10-15 30-40", 15L)]
    [InlineData("10-20", "10-10", 10L)]
    [InlineData("10-20", "10-5", 10L)]
    [InlineData("", "10-10", 10L)]
    [InlineData("10-20", "10-20 10-30", 10L)]
    [InlineData("10-20", "10-20/1T", 10L)]
    public void Schedules_have_the_same_digest_until_their_first_difference(string before, string after, long? difference)
    {
        var (old, changed) = (Schedule(before), Schedule(after));

        Assert.Equal(difference, old.FirstDifference(changed));
        Assert.Equal(difference, changed.FirstDifference(old));
        for (var time = 0; time < 50; time++) Assert.Equal(time >= difference, old.DigestThrough(time) != changed.DigestThrough(time));
    }

    private static MaintenanceSchedule Schedule(string windows) => new(
        windows.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(window => window.Split('-', '/')).Select(parts =>
            new MaintenanceWindow("t", "W1", parts.ElementAtOrDefault(2) ?? "", long.Parse(parts[0], null), long.Parse(parts[1], null))));
}
