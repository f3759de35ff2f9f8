namespace Telemetry.Simulation.Options;

internal enum OperationsKind
{
    /// <summary>Through trains that meet at sidings, on one plan of single track.</summary>
    Through,

    /// <summary>Following moves, switching, maintenance and power failures too, on lines that differ.</summary>
    Mixed,
}
