namespace Telemetry.Simulation.Recording;

/// <param name="Time">By the recorder's clock, in milliseconds since the log opened.</param>
/// <param name="Label">The unit and point as they appear in a line of CSV, with their commas.</param>
/// <param name="Value">Likewise, with the comma after it.</param>
internal readonly record struct RecordedEvent(long Time, byte[] Label, byte[] Value, long Seq);
