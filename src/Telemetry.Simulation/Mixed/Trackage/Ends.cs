using Telemetry.Simulation.Wayside;

namespace Telemetry.Simulation.Mixed.Trackage;

/// <summary>What there is at the east end of something and at its west end, if anything.</summary>
internal sealed class Ends<T>
    where T : class
{
    private readonly T?[] _ends = new T?[2];

    public T? this[Heading end]
    {
        get => _ends[(int)end];
        set => _ends[(int)end] = value;
    }
}
