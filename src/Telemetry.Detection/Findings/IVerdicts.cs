namespace Telemetry.Detection.Findings;

/// <summary>Where a <see cref="Judge"/> sends what it concludes.</summary>
internal interface IVerdicts
{
    /// <summary>A finding opened, ended, grew or was withdrawn.</summary>
    void Changed(Finding finding);

    /// <summary>A finding stands, and no later event can alter it.</summary>
    void Final(Finding finding);

    void Measured(in Measurement measurement);

    void Moved(in TrainMovement movement);
}
