using Telemetry.Simulation.Options;

namespace Telemetry.Tests;

public sealed class PrepareTests : LiveTest
{
    [Fact]
    public void Prepare_stores_a_checkpoint_so_that_the_service_needs_none_of_the_older_events()
    {
        var (railway, territories) = Simulate(new SimulationOptions { Faults = 69, Duration = TimeSpan.FromDays(4) });
        var (store, earlier, later) = (NewDatabase(), railway.Lines[..^4000], railway.Lines[^4000..]);
        RunAnalyze(earlier, territories, maintenance: null, "--store", store);

        var said = Sigtel.Run("prepare", "--territory", territories, "--store", store).Expect(0).Errors;

        // No territory can load if it reads this, as the value is too long.
        Shared.ClickHouse.Run(
            "INSERT INTO event_log (time, unit, point, value, seq, territory) "
            + "SELECT min(time), 'L1-W1', 'TRIPWIRE', repeat('x', 300), -1, 'line-1' FROM event_log",
            new Uri(store).Segments[^1]);
        var service = Start(territories, store).Ready();
        service.Accept(later);
        AssertConverges(service, railway.Lines, territories);
        Assert.Contains("1 territory prepared, 0 unchanged.", said, StringComparison.Ordinal);
        Assert.Contains("0 territories prepared, 1 unchanged.", Sigtel.Run("prepare", "--territory", territories, "--store", store).Errors);
    }
}
