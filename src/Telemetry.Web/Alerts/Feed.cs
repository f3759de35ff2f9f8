using Telemetry.Model.Serialization;
using Telemetry.Storage.History;

namespace Telemetry.Web.Alerts;

/// <summary>Behind: events are arriving, but they are old. Dead: none is arriving. Empty: none ever has.</summary>
internal enum FeedState { Live, Behind, Dead, Empty }

/// <summary>Whether a quiet board can be believed.</summary>
/// <param name="LastEvent">The newest event's own time.</param>
/// <param name="LastStored">When any event last arrived.</param>
internal sealed record Feed(FeedState State, Moment? LastEvent, Moment? LastStored)
{
    /// <param name="territory">One territory alone may be quiet for as long as its heartbeats allow.</param>
    public static Feed Of(IEnumerable<Hearing> hearings, Territory? territory, long timeout, long now)
    {
        // Events that no territory lists are judged by nothing, so they do not count.
        var heard = hearings.Where(hearing => territory is null ? hearing.Territory != "" : hearing.Territory == territory.Name).ToList();
        if (heard.Count == 0) return new Feed(FeedState.Empty, null, null);
        var since = now - Math.Max(timeout, 2 * territory?.Recorders.Min(recorder => recorder.Heartbeat) ?? 0);
        var (happened, arrived) = (heard.Max(hearing => hearing.LastEvent.Ms), heard.Max(hearing => hearing.LastStored.Ms));
        return new Feed(arrived < since ? FeedState.Dead : happened < since ? FeedState.Behind : FeedState.Live, happened, arrived);
    }
}
