using Telemetry.Detection.Findings;

namespace Telemetry.Streaming.Batch;

/// <summary>For recorded logs only the last word counts: a finding that was withdrawn is never seen.</summary>
internal sealed class SpooledVerdicts(FindingSpool findings, VerdictSpill? spill = null) : IVerdicts
{
    public void Changed(Finding finding)
    {
    }

    public void Final(Finding finding) => findings.Add(finding);

    public void Moved(in TrainMovement movement) => spill?.Movements.Append(new ReadOnlySpan<TrainMovement>(in movement));

    public void Measured(in Measurement measurement) => spill?.Measurements.Append(new ReadOnlySpan<Measurement>(in measurement));
}
