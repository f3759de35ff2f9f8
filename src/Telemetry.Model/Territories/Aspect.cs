namespace Telemetry.Model.Territories;

/// <summary>From worst to best. <see cref="Proceed"/> is an office indication: some aspect other than stop.</summary>
internal enum AspectKind { Stop, Restricting, Approach, Clear, Proceed }

internal sealed record Aspect(string Name, AspectKind Kind, double Mph)
{
    public static Aspect Stop { get; } = new("stop", AspectKind.Stop, 0);

    public static IReadOnlyList<Aspect> BuiltIn { get; } =
    [
        Stop,
        new("restricting", AspectKind.Restricting, 20),
        new("approach", AspectKind.Approach, 40),
        new("clear", AspectKind.Clear, 79),
        new("proceed", AspectKind.Proceed, 0),
    ];

    /// <summary>Of two aspects alike, the faster is the better. Null where an office indication leaves it open.</summary>
    public bool? IsBetterThan(Aspect other) =>
        Kind == AspectKind.Stop ? false
        : other.Kind == AspectKind.Stop ? true
        : Kind == AspectKind.Proceed || other.Kind == AspectKind.Proceed ? null
        : Kind != other.Kind ? Kind > other.Kind
        : Mph > other.Mph;
}
