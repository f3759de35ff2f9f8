using Telemetry.Detection;

namespace Telemetry.Streaming;

/// <summary>For recorded logs only the last word counts: a finding that was withdrawn is never seen.</summary>
internal sealed class SpooledVerdicts(FindingSpool findings, SpillFile<Measurement>? measurements) : IVerdicts
{
    public void Changed(Finding finding)
    {
    }

    public void Final(Finding finding) => findings.Add(finding);

    public void Moved(in TrainMovement movement)
    {
    }

    public void Measured(in Measurement measurement) => measurements?.Append(new ReadOnlySpan<Measurement>(in measurement));
}
