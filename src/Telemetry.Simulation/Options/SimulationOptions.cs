using Telemetry.Simulation.Faults;

namespace Telemetry.Simulation;

/// <summary>What to simulate. Equal options give the same bytes.</summary>
internal sealed record SimulationOptions
{
    private const int MostTerritories = 10_000;
    private const int MostSidings = 1_000;
    private const int MostDays = 36_500;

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

    public bool HasLocomotives => Locomotives || FaultKind.Onboard.Any(kind => FaultKinds.Contains(kind.Name));

    /// <summary>Empty means the usual kinds for the operations, and with locomotives the onboard kinds too.</summary>
    public IReadOnlyList<string> FaultKinds { get; init; } = [];

    /// <summary>Ends the log early, at this many events.</summary>
    public long? MaxEvents { get; init; }

    /// <summary>The duration, as the simulation counts time.</summary>
    public long Milliseconds => Duration.Ticks / TimeSpan.TicksPerMillisecond;

    /// <summary>A sentence for each thing that is wrong.</summary>
    public IEnumerable<string> Problems()
    {
        if (Territories is < 1 or > MostTerritories)
            yield return $"The number of territories must be from 1 to {MostTerritories}.";
        if (Sidings is < 2 or > MostSidings)
            yield return $"The number of sidings must be from 2 to {MostSidings}.";
        if (Trains < 1)
            yield return "The number of trains must be 1 or more.";
        if (Duration < TimeSpan.FromSeconds(1) || Duration > TimeSpan.FromDays(MostDays))
            yield return $"The duration must be from 1 second to {MostDays} days.";
        else if (Start < DateTimeOffset.UnixEpoch || DateTimeOffset.MaxValue - Start < Duration + TimeSpan.FromMinutes(1))
            yield return "The run must lie between the years 1970 and 9999.";
        if (Faults < 0)
            yield return "The number of faults cannot be negative.";
        if (MaxEvents < 1)
            yield return "The limit on events must be 1 or more.";
        if (Operations == OperationsKind.Mixed && Locomotives)
            yield return "Equipped locomotives run only with through operations.";

        var isMixed = Operations == OperationsKind.Mixed;
        var (known, others) = isMixed ? (Railway.MixedFaultKinds, Railway.AllFaultKinds) : (Railway.AllFaultKinds, Railway.MixedFaultKinds);
        foreach (var kind in FaultKinds.Except(known).Intersect(others))
            yield return $"The fault kind '{kind}' needs {(isMixed ? "through" : "mixed")} operations.";
        if (FaultKinds.Except(known).Except(others).ToList() is [_, ..] unknown)
            yield return $"There is no fault kind '{string.Join("' or '", unknown)}'. The kinds are {string.Join(", ", known)}.";
    }
}
