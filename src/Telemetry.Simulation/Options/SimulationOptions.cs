namespace Telemetry.Simulation.Options;

/// <summary>What to simulate. Equal options give the same bytes.</summary>
internal sealed record SimulationOptions
{
    public int Seed { get; init; } = 1;

    public int Territories { get; init; } = 1;

    public OperationsKind Operations { get; init; } = OperationsKind.Through;

    /// <summary>In each territory. With mixed operations, the fewest places at which trains can pass.</summary>
    public int Sidings { get; init; } = 2;

    /// <summary>The most on each territory's line at once.</summary>
    public int Trains { get; init; } = 3;

    public DateTimeOffset Start { get; init; } = new(2026, 3, 2, 0, 0, 0, TimeSpan.Zero);

    public TimeSpan Duration { get; init; } = TimeSpan.FromDays(1);

    /// <summary>In each territory, spread over the duration and cycling through the kinds.</summary>
    public int Faults { get; init; }

    /// <summary>Trains have locomotives with train control or a train stop, and recorders.</summary>
    public bool Locomotives { get; init; }

    /// <summary>Empty means the usual kinds for the operations, and with locomotives the onboard kinds too.</summary>
    public IReadOnlyList<string> FaultKinds { get; init; } = [];

    /// <summary>Ends the log early, at this many events.</summary>
    public long? MaxEvents { get; init; }

    /// <summary>The duration, as the simulation counts time.</summary>
    public long Milliseconds => Duration.Ticks / TimeSpan.TicksPerMillisecond;
}
