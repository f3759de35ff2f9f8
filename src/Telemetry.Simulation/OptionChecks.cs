using Telemetry.Simulation.Options;

namespace Telemetry.Simulation;

/// <summary>Tells whether a railway can be built from some options.</summary>
internal static class OptionChecks
{
    private const int MostTerritories = 10_000;
    private const int MostSidings = 1_000;
    private const int MostDays = 36_500;

    private static readonly TimeSpan Margin = TimeSpan.FromMinutes(1);

    /// <summary>A sentence for each thing that is wrong.</summary>
    public static IEnumerable<string> Problems(SimulationOptions options)
    {
        if (options.Territories is < 1 or > MostTerritories)
            yield return $"The number of territories must be from 1 to {MostTerritories}.";
        if (options.Sidings is < 2 or > MostSidings)
            yield return $"The number of sidings must be from 2 to {MostSidings}.";
        if (options.Trains < 1)
            yield return "The number of trains must be 1 or more.";
        if (options.Duration < TimeSpan.FromSeconds(1) || options.Duration > TimeSpan.FromDays(MostDays))
            yield return $"The duration must be from 1 second to {MostDays} days.";
        else if (options.Start < DateTimeOffset.UnixEpoch || DateTimeOffset.MaxValue - options.Start < options.Duration + Margin)
            yield return "The run must lie between the years 1970 and 9999.";

        if (options.Faults < 0)
            yield return "The number of faults cannot be negative.";
        if (options.MaxEvents < 1)
            yield return "The limit on events must be 1 or more.";
        if (options.Operations == OperationsKind.Mixed && options.Locomotives)
            yield return "Equipped locomotives run only with through operations.";

        var isMixed = options.Operations == OperationsKind.Mixed;
        var (known, others) = isMixed ? (Railway.MixedFaultKinds, Railway.AllFaultKinds) : (Railway.AllFaultKinds, Railway.MixedFaultKinds);
        foreach (var kind in options.FaultKinds.Except(known).Intersect(others))
            yield return $"The fault kind '{kind}' needs {(isMixed ? "through" : "mixed")} operations.";
        if (options.FaultKinds.Except(known).Except(others).ToList() is [_, ..] unknown)
            yield return $"There is no fault kind '{string.Join("' or '", unknown)}'. The kinds are {string.Join(", ", known)}.";
    }
}
