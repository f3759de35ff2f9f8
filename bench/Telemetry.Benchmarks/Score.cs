namespace Telemetry.Benchmarks;

/// <summary>Prints figures, and whether each reaches its goal.</summary>
internal static class Score
{
    public static void Rate(string what, long events, double seconds, long peak = 0) => Console.WriteLine(
        $"  {what,-52} {seconds,7:F2} s {events / seconds / 1e6,7:F2} M events/s{(peak > 0 ? $"  peak {peak >> 20,5} MB" : "")}");

    public static void AtLeast(string what, double figure, double goal, string unit = "times") =>
        Print(what, figure, unit, $"{goal} or more", figure >= goal);

    public static void AtMost(string what, double figure, double goal, string unit) =>
        Print(what, figure, unit, $"{goal} or less", figure <= goal);

    public static double Median(int rounds, Func<double> measure) =>
        Enumerable.Range(0, rounds).Select(_ => measure()).Order().ElementAt(rounds / 2);

    private static void Print(string what, double figure, string unit, string goal, bool met) =>
        Console.WriteLine($"{(met ? "MET  " : "SHORT")} {what}: {figure:F2} {unit} (goal: {goal})");
}
