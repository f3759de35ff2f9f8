namespace Telemetry.Detection.History;

/// <summary>
/// Spreads out chores that territories with like traffic would otherwise all do in the same moment. No verdict depends on it.
/// </summary>
internal static class Stagger
{
    public static int Of(Territory? territory, NameTable names, int range) =>
        (int)(((uint)names.Intern(territory?.Name ?? "") * 2654435761) >> 8) % range;
}
