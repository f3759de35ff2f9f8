using System.Text;

namespace Telemetry.Formats;

/// <summary>Which column holds each field of an event.</summary>
/// <param name="Columns">By <see cref="EventField"/>; -1 where there is none.</param>
/// <param name="Width">How many columns the header has.</param>
internal sealed record CsvLayout(byte Separator, int[] Columns, int Width)
{
    public const int MostColumns = 255;

    /// <summary>time,unit,point,value,seq,territory with no header, where the last two may be left off.</summary>
    public static CsvLayout Headerless { get; } = new((byte)',', [0, 1, 2, 3, 4, 5], 6);

    /// <summary>The header's line number; 0 with none.</summary>
    public int HeaderLine { get; init; }

    /// <summary>How many columns a line needs in order to hold the fields that every event has.</summary>
    public int Needed { get; } = Columns.Take((int)EventField.Seq).Max() + 1;

    public IReadOnlyList<string> Ignored { get; init; } = [];

    /// <param name="nearMiss">Set when the line looks meant as a header, but cannot serve.</param>
    public static CsvLayout? FromHeader(ReadOnlySpan<byte> line, ref string? nearMiss)
    {
        Span<int> bounds = stackalloc int[MostColumns + 1];
        var unquoted = new byte[line.Length + 1];
        foreach (var separator in ",;\t|"u8)
        {
            var count = CsvLine.Split(line, separator, unquoted, bounds);
            if (count is < 2 or > MostColumns) continue;
            var (columns, ignored, twice) = (Enumerable.Repeat(-1, 6).ToArray(), new List<string>(), (EventField?)null);
            for (var column = 0; column < count; column++)
            {
                var name = CsvLine.Field(unquoted, bounds, column);
                if (Text.FieldNamed(name) is not { } field) ignored.Add(Encoding.UTF8.GetString(name));
                else if (columns[(int)field] >= 0) twice = field;
                else columns[(int)field] = column;
            }

            var missing = Enum.GetValues<EventField>().Where(field => field < EventField.Seq && columns[(int)field] < 0).Select(Words.Word)
                .ToList();
            if (twice is not null) nearMiss ??= $"its header has two '{twice.Value.Word()}' columns";
            else if (missing.Count == 0)
                return new CsvLayout(separator, columns, count) { Ignored = ignored.FindAll(name => name.Length > 0) };
            else if (missing.Count < 4) nearMiss ??= $"its header has no '{string.Join("' or '", missing)}' column";
        }

        return null;
    }
}
