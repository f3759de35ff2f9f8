namespace Telemetry.Formats.Events;

/// <summary>An event as it is spelled in the input: trimmed views of its bytes, empty where a field is absent.</summary>
internal ref struct EventFields
{
    public const int Padding = 16;

    /// <summary>Every field has <see cref="Padding"/> more bytes of its buffer after it, so a short one can be read in one load.</summary>
    public bool ArePadded;
    public ReadOnlySpan<byte> Time;
    public ReadOnlySpan<byte> Unit;
    public ReadOnlySpan<byte> Point;
    public ReadOnlySpan<byte> Value;
    public ReadOnlySpan<byte> Seq;
    public ReadOnlySpan<byte> Territory;
}

/// <summary>In the order that CSV with no header has them.</summary>
internal enum EventField { Time, Unit, Point, Value, Seq, Territory }
