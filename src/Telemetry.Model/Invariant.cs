using System.Diagnostics.CodeAnalysis;

namespace Telemetry.Model;

/// <summary>Checked in every build. A service that has broken one stops, since it would otherwise go on and be believed.</summary>
internal static class Invariant
{
    public static void Require([DoesNotReturnIf(false)] bool holds, string invariant)
    {
        if (!holds) throw new InvalidOperationException($"A fault in sigtel broke this invariant: {invariant}");
    }
}
