using Telemetry.Simulation.Mixed.Trackage;
using Telemetry.Simulation.Options;
using Telemetry.Simulation.Recording;
using Telemetry.Simulation.Timing;
using Telemetry.Simulation.Wayside;
using static Telemetry.Simulation.Mixed.Trackage.Distances;
using static Telemetry.Simulation.Timing.Durations;

namespace Telemetry.Simulation.Tests;

public sealed class ConsistTests
{
    private readonly MixedLine _doubleTrack = new TrackLayer(3, new SimulationOptions(), new Clock(0), new EventLog()).Build();

    private ControlledPoint Crossovers => _doubleTrack.Points[0];

    private Rail Approach => Crossovers.Rails[0].Beyond[Heading.West]!;

    [Theory]
    [InlineData(false, "E1T")]
    [InlineData(true, "E2T")]
    public void It_goes_where_the_switches_lie_and_backs_the_way_it_came(bool isReversed, string block)
    {
        Crossovers.Switches.First().Call(isReversed ? Position.Reverse : Position.Normal);
        var engine = Stand(Approach.East - (100 * Meter));

        Roll(engine, Heading.East, Crossovers.Rails[0].East + (100 * Meter));
        Assert.Equal([block], Occupied());

        Roll(engine, Heading.West, Approach.East - (10 * Meter));
        Assert.Equal(["1T", "W1T"], Occupied());
    }

    [Fact]
    public void Cars_that_are_cut_off_keep_their_track_occupied()
    {
        var train = Stand(Approach.East - (100 * Meter));
        train.CutOff(Heading.West, 20 * Meter);

        Roll(train, Heading.East, Crossovers.Rails[0].East + (100 * Meter));

        Assert.Equal(["E1T", "W1T"], Occupied());
    }

    [Fact]
    public void Running_into_standing_cars_stops_the_simulation()
    {
        Stand(Approach.East - (100 * Meter));
        var engine = Stand(Approach.East - (500 * Meter));

        var error = Assert.Throws<InvalidOperationException>(() => Roll(engine, Heading.East, Approach.East));

        Assert.Equal("Two movements collided on CP1/W1T.", error.Message);
    }

    private Consist Stand(long eastEnd) => new(Approach, eastEnd - (40 * Meter), eastEnd);

    private void Roll(Consist consist, Heading heading, long place)
    {
        _doubleTrack.Clock.Play(consist.Roll(heading, place, speed: 5 * Meter));
        _doubleTrack.Clock.RunUntil(_doubleTrack.Clock.Now + Hour);
    }

    private IEnumerable<string> Occupied() =>
        Crossovers.Site.Tracks.Where(track => !track.Relay.IsUp).Select(track => track.Id).Order(StringComparer.Ordinal);
}
