using System.Globalization;
using System.Text;

namespace Telemetry.Streaming.Intake;

/// <summary>Packs events into records of headerless CSV, each keyed by its territory.</summary>
internal static class EventRecords
{
    /// <summary>Even with the longest names, a record stays under Kafka's usual limit of 1 MB.</summary>
    private const int MostLines = 600;

    private const int UsualLines = 400;

    public static IEnumerable<(byte[] Key, byte[] Value)> Pack(IEnumerable<Event> events, NameTable names, Railroad railroad)
    {
        foreach (var own in events.GroupBy(packed => packed.Territory == NameTable.Empty ? packed.Unit : packed.Territory))
        {
            var (key, text, lines, last) = (names.Bytes(own.Key).ToArray(), new StringBuilder(), 0, 0L);
            foreach (var packed in own)
            {
                // The order within one timestamp is surest within one record.
                if (lines >= MostLines || (lines >= UsualLines && packed.Time != last))
                {
                    yield return (key, Encoding.UTF8.GetBytes(text.ToString()));
                    (text, lines) = (text.Clear(), 0);
                }

                Append(text, packed, names, railroad);
                (lines, last) = (lines + 1, packed.Time);
            }

            yield return (key, Encoding.UTF8.GetBytes(text.ToString()));
        }
    }

    private static void Append(StringBuilder text, in Event packed, NameTable names, Railroad railroad)
    {
        var unit = names[packed.Unit];
        text.Append(CultureInfo.InvariantCulture,
            $"{Times.Iso(packed.Time)},{Cell(unit)},{Cell(names[packed.Point])},{Cell(packed.Value.ToText(names))},");
        if (packed.Seq != Event.NoSeq) text.Append(packed.Seq);
        if (packed.Territory != NameTable.Empty && railroad.OfRecorder(unit) is null)
            text.Append(',').Append(Cell(names[packed.Territory]));
        text.Append('\n');
    }

    private static string Cell(string text) => text.AsSpan().ContainsAny(',', '"') ? $"\"{text.Replace("\"", "\"\"")}\"" : text;
}
