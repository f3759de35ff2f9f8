using System.Buffers;

namespace Telemetry.Detection.Ordering;

internal interface IEventOrder
{
    int Compare(in Event a, in Event b);
}

internal readonly struct ByTime : IEventOrder
{
    public int Compare(in Event a, in Event b) => a.Time.CompareTo(b.Time);
}

/// <summary>A merge sort that keeps equal events in input order, allocates nothing, and is near linear on nearly sorted input.</summary>
internal static class StableSort
{
    public static void Sort<TOrder>(Span<Event> events, TOrder order) where TOrder : struct, IEventOrder
    {
        if (events.Length <= 16)
        {
            Insertion(events, order);
            return;
        }

        var middle = events.Length / 2;
        Sort(events[..middle], order);
        Sort(events[middle..], order);
        if (order.Compare(events[middle - 1], events[middle]) > 0) Merge(events, middle, order);
    }

    private static void Insertion<TOrder>(Span<Event> events, TOrder order) where TOrder : struct, IEventOrder
    {
        for (var next = 1; next < events.Length; next++)
        {
            for (var at = next; at > 0 && order.Compare(events[at - 1], events[at]) > 0; at--)
                (events[at - 1], events[at]) = (events[at], events[at - 1]);
        }
    }

    private static void Merge<TOrder>(Span<Event> events, int middle, TOrder order) where TOrder : struct, IEventOrder
    {
        var first = ArrayPool<Event>.Shared.Rent(middle);
        events[..middle].CopyTo(first);
        for (int left = 0, right = middle, to = 0; left < middle; to++)
            events[to] = right < events.Length && order.Compare(first[left], events[right]) > 0 ? events[right++] : first[left++];
        ArrayPool<Event>.Shared.Return(first);
    }
}
