namespace Telemetry.Model.Events;

/// <summary>
/// What a territory is told of a locomotive's events in other territories. Such a copy is judged but never stored. Its marks fit
/// in the spare bits of an <see cref="Event"/>, so that it is ordered like any other.
/// </summary>
internal static class ForwardedEvent
{
    /// <summary>How long a reading is carried into other territories, and how long one follows a locomotive that has left it.</summary>
    public const long Memory = Times.Day;

    private const int Elsewhere = 1 << 30;
    private const int Unsignaled = 1 << 29;
    private const int SeqBits = 35;
    private const long SeqMask = (1L << SeqBits) - 1;

    /// <summary>The territory that is to judge an event.</summary>
    public static int Addressee(in this Event of) => of.Territory & (Unsignaled - 1);

    public static bool IsForwarded(in this Event of) => of.Territory >= Elsewhere;

    /// <summary>For a forwarded event: whether the territory that the locomotive was in has block signals.</summary>
    public static bool WasSignaled(in this Event of) => (of.Territory & Unsignaled) == 0;

    /// <summary>It is a reading from before the locomotive arrived, dated at the arrival.</summary>
    public static bool IsCarried(in this Event of) => of.Seq < Event.NoSeq;

    public static Event ForwardedTo(in this Event report, int territory, bool signaled) =>
        report with { Territory = territory | Elsewhere | (signaled ? 0 : Unsignaled), Delivery = 0 };

    /// <summary>Its age and counter go into a negative seq, which puts it before the events of the arrival.</summary>
    public static Event CarriedTo(in this Event report, long arrival) => report with
    {
        Time = arrival,
        Seq = -2 - (((arrival - report.Time) << SeqBits) | (report.Seq < SeqMask ? report.Seq + 1 : 0)),
        Ordinal = 0,
    };

    /// <summary>Undoes <see cref="CarriedTo"/>.</summary>
    public static Event AsReported(in this Event carried) =>
        carried with { Time = carried.Time - ((-2 - carried.Seq) >> SeqBits), Seq = ((-2 - carried.Seq) & SeqMask) - 1 };
}
