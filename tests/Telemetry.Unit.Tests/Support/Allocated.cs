namespace Telemetry.Tests;

internal static class Allocated
{
    /// <summary>The bytes that some work allocates on this thread.</summary>
    public static long By(Action work)
    {
        // A thread allocates from a buffer of 8 KB. A background collection, which any other test may have set off, takes the buffer
        // away and counts its unused part as allocated. A blocking one takes it away and counts rightly, which leaves nothing to miscount.
        GC.Collect(0);
        var before = GC.GetAllocatedBytesForCurrentThread();
        work();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }
}
