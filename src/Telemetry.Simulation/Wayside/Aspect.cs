namespace Telemetry.Simulation.Signaling;

internal enum Aspect
{
    Stop,
    Restricting,
    Approach,
    Clear,
}
