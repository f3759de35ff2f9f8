namespace Telemetry.Detection.Trains;

/// <summary>Something that a snapshot names by its place in a list.</summary>
internal interface INumbered
{
    int Number { get; }
}

internal static class Numbered
{
    private const int None = -1;

    public static int OrNone(this INumbered? item) => item?.Number ?? None;

    public static T? Item<T>(this List<T> all, int number) where T : class => number == None ? null : all[number];
}
