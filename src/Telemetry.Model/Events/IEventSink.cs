namespace Telemetry.Model.Events;

internal interface IEventSink
{
    /// <summary>The span is the caller's again once this returns.</summary>
    void Accept(ReadOnlySpan<Event> events);
}
