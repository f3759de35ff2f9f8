using Telemetry.Simulation.Faults;
using Telemetry.Simulation.Layout;

namespace Telemetry.Simulation;

/// <summary>One line and everyone who works it. Territories share nothing but the log.</summary>
internal interface ITerritory
{
    /// <summary>The railway is already at work when the log opens, as a real one would be.</summary>
    const long WarmUpTime = 20 * Minute;

    Plant Plant { get; }

    IReadOnlyList<Incident> Incidents { get; }

    /// <summary>Brings the railway to time zero, and switches its recorders on.</summary>
    void Open();
}
