namespace Telemetry.Simulation.Timing;

/// <summary>A SplitMix64 generator. <see cref="Random"/> does not promise the same sequence on every runtime; this does.</summary>
internal sealed class Dice(int seed, int stream)
{
    private ulong _state = Mix(((ulong)(uint)seed << 32) | (uint)stream);

    /// <summary>A number from <paramref name="least"/> to <paramref name="most"/>, both included.</summary>
    public long Between(long least, long most) => least + (long)Math.BigMul(Next(), (ulong)(most - least + 1), out _);

    /// <summary>Within a fifth of <paramref name="nominal"/>.</summary>
    public long Around(long nominal) => Between(nominal - (nominal / 5), nominal + (nominal / 5));

    public bool Toss() => Between(0, 1) == 1;

    public bool OneIn(long chances) => Between(1, chances) == 1;

    /// <summary>A pause of any length from <paramref name="least"/> to <paramref name="most"/>.</summary>
    public Wait Pause(long least, long most) => Wait.For(Between(least, most));

    /// <summary>One of the candidates, or null if there are none.</summary>
    public T? Pick<T>(IEnumerable<T> candidates)
        where T : class
    {
        T? picked = null;
        var seen = 0;
        foreach (var candidate in candidates)
        {
            if (Between(0, seen++) == 0)
                picked = candidate;
        }

        return picked;
    }

    private ulong Next() => Mix(_state += 0x9E3779B97F4A7C15);

    private static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
