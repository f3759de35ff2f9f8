using Telemetry.Simulation.Timing;

namespace Telemetry.Simulation.Mixed.Trackage;

/// <summary>How long a train is and how it handles, in millimeters and seconds.</summary>
/// <param name="Braking">An ordinary application. An emergency one is three times as strong.</param>
internal sealed record Makeup(long Length, long TopSpeed, long Acceleration, long Braking, bool IsLocal = false)
{
    /// <summary>Of every ten trains, five are freights, two are locals, two carry passengers and one is a light engine.</summary>
    public static Makeup Draw(Dice dice) => dice.Between(1, 10) switch
    {
        <= 5 => new(dice.Between(500, 1_800) * Meter, dice.Between(15, 26) * Meter, Acceleration: 120, Braking: 280),
        <= 7 => new(dice.Between(150, 400) * Meter, dice.Between(13, 18) * Meter, Acceleration: 250, Braking: 400, IsLocal: true),
        <= 9 => new(dice.Between(80, 300) * Meter, dice.Between(28, 35) * Meter, Acceleration: 450, Braking: 550),
        _ => new(dice.Between(18, 45) * Meter, dice.Between(18, 25) * Meter, Acceleration: 500, Braking: 500),
    };

    public long StoppingDistance(long speed) => speed * speed / (2 * Braking);

    /// <summary>The fastest that it may go and still be down to <paramref name="speed"/> within the distance.</summary>
    public long SpeedToReach(long speed, long distance) => (long)Math.Sqrt((speed * speed) + (2 * Braking * Math.Max(0, distance)));
}
