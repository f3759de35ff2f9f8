using System.Text;
using Telemetry.Formats.Events;

namespace Telemetry.Formats.Csv;

/// <summary>A column whose heading is a point's name, and whose cells are its values.</summary>
internal sealed record Channel(int Column, string Name)
{
    public byte[] Utf8 { get; } = Encoding.UTF8.GetBytes(Name);
}

/// <summary>Which column holds each field of an event.</summary>
/// <param name="Columns">By <see cref="EventField"/>; -1 where there is none.</param>
/// <param name="Width">How many columns the header has.</param>
internal sealed record CsvLayout(byte Separator, int[] Columns, int Width)
{
    public static ReadOnlySpan<byte> Separators => ",;\t|"u8;

    /// <summary>time,unit,point,value,seq,territory with no header, where the last two may be left off.</summary>
    public static CsvLayout Headerless { get; } = new((byte)',', [0, 1, 2, 3, 4, 5], 6);

    /// <summary>The header's line number; 0 with none.</summary>
    public long HeaderLine { get; init; }

    /// <summary>How many columns a line needs in order to hold the fields that every event has.</summary>
    public int Needed { get; } = Columns.Take((int)EventField.Seq).Max() + 1;

    public string[] Headings { get; init; } = [];

    public IReadOnlyList<string> Ignored { get; init; } = [];

    public int DateColumn { get; init; } = -1;

    /// <summary>The heading says that times with no offset are UTC.</summary>
    public bool IsUtc { get; init; }

    /// <summary>Set where there is a column for each channel, and none for point and value.</summary>
    public Channel[]? Channels { get; init; }

    /// <summary>Whose log it is, where no column says.</summary>
    public byte[]? Unit { get; init; }

    public bool HasUnit => Columns[(int)EventField.Unit] >= 0;

    /// <summary>Each field of an event is one cell.</summary>
    public bool IsPlain => DateColumn < 0 && Channels is null && Unit is null;

    /// <summary>What the user should know of how the header was taken.</summary>
    public string? Remark => Channels is not null
        ? $"each of these columns is read as a point: {Words.Some(Channels.Select(channel => TextFile.Quote(channel.Name)))}. "
            + "If one names the point and another its value, give --column point=HEADING --column value=HEADING."
        : Ignored.Count > 0 ? $"these columns are not read: {string.Join(", ", Ignored.Select(TextFile.Quote))}."
        : null;

    /// <summary>Reads a header that has the event format's own names. <see cref="LooseHeader"/> reads any other.</summary>
    /// <param name="nearMiss">Set when the line looks meant as a header, but cannot serve.</param>
    public static CsvLayout? FromHeader(ReadOnlySpan<byte> line, ref string? nearMiss)
    {
        foreach (var separator in Separators)
        {
            if (CsvLine.Cells(line, separator) is not { Length: >= 2 } cells) continue;
            var (columns, ignored, twice, date) = (Enumerable.Repeat(-1, 6).ToArray(), new List<string>(), (EventField?)null, -1);
            foreach (var (column, name) in cells.Index())
            {
                if (date < 0 && name.Equals("date", StringComparison.OrdinalIgnoreCase)) date = column;
                else if (Text.FieldNamed(Encoding.UTF8.GetBytes(name)) is not { } field) ignored.Add(name);
                else if (columns[(int)field] >= 0) twice = field;
                else columns[(int)field] = column;
            }

            if (twice is not null)
            {
                nearMiss ??= $"its header has two '{twice.Value.Word()}' columns";
            }
            else if (!columns.AsSpan(0, (int)EventField.Seq).Contains(-1))
            {
                return new CsvLayout(separator, columns, cells.Length)
                {
                    Headings = cells,
                    DateColumn = date,
                    Ignored = ignored.FindAll(name => name.Length > 0),
                };
            }
        }

        return null;
    }
}
