namespace Telemetry.Simulation.Wayside;

internal enum Aspect
{
    Stop,
    Restricting,
    Approach,
    Clear,
}
