namespace Telemetry.Streaming.Batch;

/// <summary>The verdicts that only a store takes. They wait on disk until the run has succeeded.</summary>
internal sealed class VerdictSpill : IDisposable
{
    public SpillFile<Measurement> Measurements { get; } = new();

    public SpillFile<TrainMovement> Movements { get; } = new();

    public void Dispose()
    {
        Measurements.Dispose();
        Movements.Dispose();
    }
}
