namespace Telemetry.Formats;

/// <summary>Hears of everything in the input that did not simply become an event.</summary>
internal interface IReadingLog
{
    void Rejected(string source, long line, string reason, ReadOnlySpan<byte> text);

    /// <summary>Something was assumed or skipped. The same message may come more than once.</summary>
    void Warn(string message);
}

/// <summary>For a first look at input that will be read again.</summary>
internal sealed class QuietLog : IReadingLog, IEventSink
{
    public static QuietLog Instance { get; } = new();

    public void Rejected(string source, long line, string reason, ReadOnlySpan<byte> text)
    {
    }

    public void Warn(string message)
    {
    }

    public void Accept(ReadOnlySpan<Event> events)
    {
    }
}
