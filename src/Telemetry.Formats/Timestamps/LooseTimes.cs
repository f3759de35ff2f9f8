namespace Telemetry.Formats.Timestamps;

/// <summary>Reads the times of saved files, which may be spelled in ways that the plain event format does not allow.</summary>
internal static class LooseTimes
{
    public static bool IsTime(ReadOnlySpan<byte> text) =>
        default(TimeParser).Parse(text, out var time) != TimeKind.Invalid ? time >= Times.Day * 365 : SpelledTime.Parse(text) is not null;

    /// <param name="clues">Told what the date shows, during a first look at a file.</param>
    /// <returns>Null, or why the text is no time.</returns>
    public static string? Read(ReadOnlySpan<byte> text, DateOrder? order, DateClues? clues, out long time, out TimeKind kind)
    {
        kind = TimeKind.Utc;
        if (Numbers.TryParseWholeWithPoint(text, out time) && time >= Times.Day * 365) return null;
        if (SpelledTime.Parse(text) is not { } spelled) return TimeRefusals.SpelledTime(text, null);

        clues?.Note(spelled, text);
        var (monthFirst, dayFirst) = (spelled.In(order ?? DateOrder.Mdy), spelled.In(order ?? DateOrder.Dmy));
        if ((monthFirst ?? dayFirst) is not { } read) return TimeRefusals.SpelledTime(text, spelled.NeedsOrder ? order : null);
        (time, kind) = (read, spelled.Kind);
        return read == (dayFirst ?? read) || clues is not null ? null : TimeRefusals.DayOrMonth(text);
    }
}
