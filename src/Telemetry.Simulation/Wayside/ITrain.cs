namespace Telemetry.Simulation.Wayside;

/// <summary>What tracks and signals know of a train.</summary>
internal interface ITrain
{
    Signal? NextSignal { get; }

    long TimeToSignal { get; }
}
