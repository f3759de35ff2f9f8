namespace Telemetry.Simulation.Timing;

/// <summary>A pause in a script.</summary>
internal readonly record struct Wait(long Delay, Func<bool>? Condition, IEnumerable<Wait>? Script = null)
{
    public static Wait For(long delay) => new(delay, null);

    public static Wait Until(Func<bool> condition, long lookEvery = Second) => new(lookEvery, condition);

    /// <summary>Plays another script to its end.</summary>
    public static Wait On(IEnumerable<Wait> script) => new(0, null, script);
}
