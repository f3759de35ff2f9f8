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
    public static string Word<T>(this T value) where T : struct, Enum => Spelling<T>.ByValue[value];

    public static IReadOnlyList<string> All<T>() where T : struct, Enum => [.. Spelling<T>.ByValue.Values];

    public static T? Parse<T>(string word) where T : struct, Enum
    {
        foreach (var (value, spelling) in Spelling<T>.ByValue)
        {
            if (spelling.Equals(word, StringComparison.OrdinalIgnoreCase)) return value;
        }

        return null;
    }

    private static class Spelling<T> where T : struct, Enum
    {
        public static readonly Dictionary<T, string> ByValue =
            Enum.GetValues<T>().ToDictionary(value => value, value => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString()));
    }
}
