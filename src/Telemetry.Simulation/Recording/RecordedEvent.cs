namespace Telemetry.Simulation.Recording;

/// <param name="Time">By the recorder's clock, in milliseconds since the log opened.</param>
/// <param name="Label">The unit and point as they appear in a line of CSV, with their commas.</param>
internal readonly record struct RecordedEvent(long Time, byte[] Label, bool Value, long Seq);
