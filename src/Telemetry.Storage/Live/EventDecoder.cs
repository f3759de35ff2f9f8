using System.Text;
using Telemetry.Storage.Connections;

namespace Telemetry.Storage.Live;

/// <summary>Reads events from ClickHouse's RowBinary, in the order of <see cref="Columns"/>.</summary>
internal static class EventDecoder
{
    public const string Columns = "toUnixTimestamp64Milli(time), seq, unit, point, value, territory";

    public static List<Event> Decode(MemoryStream rows, NameTable names)
    {
        using var reader = new BinaryReader(rows);
        ReadOnlySpan<byte> Text()
        {
            var length = reader.Read7BitEncodedInt();
            return rows.GetBuffer().AsSpan((int)(rows.Position += length) - length, length);
        }

        int Name(ReadOnlySpan<byte> text) => names.Intern(text) is not NameTable.Refused and var id
            ? id
            : throw new StoreException($"a stored name {NameTable.Objection(text)}.");

        Value ValueOf(ReadOnlySpan<byte> text)
        {
            if (text is [(byte)'0' or (byte)'1']) return text[0] == '1' ? Value.One : Value.Zero;
            Span<char> letters = stackalloc char[Limits.NameBytes];
            return Encoding.UTF8.TryGetChars(text, letters, out var length) && Value.TryParseNumber(letters[..length], out var number)
                ? number
                : Value.FromWord(Name(text));
        }

        List<Event> events = [];
        while (rows.Position < rows.Length)
        {
            events.Add(new Event
            {
                Time = reader.ReadInt64(),
                Seq = reader.ReadInt64(),
                Unit = Name(Text()),
                Point = Name(Text()),
                Value = ValueOf(Text()),
                Territory = Name(Text()),
            });
        }

        return events;
    }
}
