namespace Telemetry.Streaming.Runtime;

/// <summary>Everything that the live service says.</summary>
internal static partial class LiveLog
{
    [LoggerMessage(LogLevel.Information, "{Status} {Severity} {Rule} in {Territory}: {Summary}")]
    public static partial void Announced(this ILogger log, string status, string severity, string rule, string territory, string summary);

    [LoggerMessage(LogLevel.Warning, "{Message}")]
    public static partial void Warning(this ILogger log, string message);

    [LoggerMessage(LogLevel.Error, "The store is failing, with {Events} events waiting. Alerts go on until the buffer is full. {Reason}")]
    public static partial void StoreFailing(this ILogger log, long events, string reason);

    [LoggerMessage(LogLevel.Information, "The store is taking writes again.")]
    public static partial void StoreRecovered(this ILogger log);

    [LoggerMessage(LogLevel.Error, "The buffer is full, so intake has stopped and no new events are being judged.")]
    public static partial void PushingBack(this ILogger log);

    [LoggerMessage(LogLevel.Error, "Cannot load {What} from the store, and will try again. {Reason}")]
    public static partial void CannotLoad(this ILogger log, string what, string reason);

    [LoggerMessage(LogLevel.Debug, "Judged {Territory} from {Stretch}. Start: {Start}. Settled: {Settled}. Late: {Late}")]
    public static partial void JudgedAgain(this ILogger log, string territory, string stretch, string start, string settled, string late);

    [LoggerMessage(LogLevel.Error, "{Damage}")]
    public static partial void StoreDamaged(this ILogger log, string damage);

    [LoggerMessage(LogLevel.Warning, "Events of {Territory} from as early as {Time} are older than the retention, so they are not judged.")]
    public static partial void TooLateToJudge(this ILogger log, string territory, string time);

    [LoggerMessage(LogLevel.Warning, "Another instance or a reprocess has claimed {Territory}. What was unwritten here is dropped.")]
    public static partial void Outranked(this ILogger log, string territory);

    [LoggerMessage(LogLevel.Warning, "Cannot notify {Receiver}, and will try again: {Reason}")]
    public static partial void CannotNotify(this ILogger log, string receiver, string reason);

    [LoggerMessage(LogLevel.Error, "{Receiver} refused a notification as invalid (HTTP {Status}), so it will not be sent again.")]
    public static partial void NotificationRefused(this ILogger log, string receiver, int status);

    [LoggerMessage(LogLevel.Information, "Loaded {Count} territories from {Path}.")]
    public static partial void Reloaded(this ILogger log, int count, string path);

    [LoggerMessage(LogLevel.Error, "The territory files changed but cannot be used, so the old ones stay in force. {Reason}")]
    public static partial void CannotReload(this ILogger log, string reason);

    [LoggerMessage(LogLevel.Information, "Holding {Partitions} partitions, with {Territories} territories.")]
    public static partial void Holding(this ILogger log, int partitions, int territories);

    [LoggerMessage(LogLevel.Error, "Events are lost: {Reason}")]
    public static partial void RecordsLost(this ILogger log, string reason);

    [LoggerMessage(LogLevel.Warning, "Stopping with work unfinished. Nothing that was acknowledged is lost; the next start takes it up.")]
    public static partial void StoppedEarly(this ILogger log);
}
