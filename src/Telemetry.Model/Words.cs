using System.Globalization;
using System.Text.Json;

namespace Telemetry.Model;

/// <summary>How things are spelled in files and output.</summary>
internal static class Words
{
    /// <summary>"1 event", "1,200 events".</summary>
    public static string Counted(long count, string noun, string? plural = null) =>
        string.Create(CultureInfo.InvariantCulture, $"{count:N0} {(count == 1 ? noun : plural ?? $"{noun}s")}");

    /// <summary>The first few names in order, and how many more there are.</summary>
    public static string Some(IEnumerable<string> names)
    {
        List<string> all = [.. names.Order(StringComparer.Ordinal)];
        return string.Join(", ", all.Take(10)) + (all.Count > 10 ? $" and {Counted(all.Count - 10, "other")}" : "");
    }

    /// <summary>ControlledPoint is controlled-point.</summary>
    public static string Word<T>(this T value) where T : struct, Enum => Spelling<T>.Words[Spelling<T>.Values.AsSpan().IndexOf(value)];

    public static IReadOnlyList<string> All<T>() where T : struct, Enum => Spelling<T>.Words;

    public static T? Parse<T>(string word) where T : struct, Enum =>
        IndexOf(Spelling<T>.Words, word) is >= 0 and var index ? Spelling<T>.Values[index] : null;

    private static int IndexOf(string[] words, string word) =>
        Array.FindIndex(words, spelling => spelling.Equals(word, StringComparison.OrdinalIgnoreCase));

    private static string[] Spell(Type type) => Array.ConvertAll(Enum.GetNames(type), JsonNamingPolicy.KebabCaseLower.ConvertName);

    /// <summary>Plain arrays, as anything generic here is compiled anew for each type while the command starts.</summary>
    private static class Spelling<T> where T : struct, Enum
    {
        public static readonly T[] Values = Enum.GetValues<T>();
        public static readonly string[] Words = Spell(typeof(T));
    }
}
