using System.Globalization;
using System.Text;
using System.Text.Json;
using CsCheck;
using Telemetry.Detection;
using Telemetry.Formats.Csv;
using Telemetry.Formats.Events;
using Telemetry.Formats.Logs;
using Telemetry.Formats.Territories;

namespace Telemetry.Tests;

public sealed class ParserPropertyTests
{
    private const string Frame =
        "Wayside MCP: 780 (Park)\n2015/09/09 11:30:47\nFrame=38 SSeq=31\nNumber=9.2.11 CODELINE_INDICATION_MSG\nMnemonics=1TK\nReplay=\n";

    private static readonly Gen<string> Time = Gen.Frequency(
        (6, Gen.Long[1_772_452_800_000, 1_772_452_920_000].Select(Times.Iso)),
        (3, Gen.Select(
            Gen.Long[0, Times.End + (400 * Times.Day)],
            Gen.Int[-48, 56],
            Pick.From("yyyy-MM-ddTHH:mm:ss.fffzzz", "yyyy-MM-dd HH:mm:ss", "yyyy-MM-ddTHH:mm:ss.fffffffZ", "yyyy-MM-ddTHH:mm",
                "yyyy-MM-ddTHH:mm:ss.fZ"),
            (time, quarters, format) =>
                DateTimeOffset.FromUnixTimeMilliseconds(time).ToOffset(TimeSpan.FromMinutes(15 * quarters))
                    .ToString(format, CultureInfo.InvariantCulture))),
        (2, Gen.Long[0, 2 * Times.End].Select(time => time.ToString(CultureInfo.InvariantCulture))),
        (1, Pick.From(
            "", "noon", "2026-02-30T12:00:00.000Z", "2026-03-02T12:00:60.000Z", "2026-03-02T12:00:0x.000Z", "2026-03-02T12:00:01.00xZ",
            "2026-03-02",
            "2026-13-02T12:00:00Z", "2026-03-02T25:00:00Z", "2026-03-02T12:00:00.Z", "2026-03-02T12:00:00+", "-5",
            "1969-12-31T23:59:59.000Z")));

    private static readonly Gen<string> Name = Gen.String[Gen.Char["W1TRé ,\"\\/-"], 0, 20];

    private static readonly Gen<string[]> Fields = Gen.Select(
        Time,
        Name,
        Name,
        Gen.OneOf(Pick.From("0", "1", "1.0", "-0", "TRUE", "De-Energized", "picked", "61.5", "1e3", "NaN", "Approach", ""), Name),
        Gen.OneOf(Gen.Long[0, long.MaxValue].Select(seq => seq.ToString(CultureInfo.InvariantCulture)),
            Pick.From("", "7", "007", "-1", "1.5", "x")),
        (time, unit, point, value, seq) => new[] { time, unit, point, value, seq });

    public static TheoryData<string> Widths => [.. Enum.GetNames<VectorWidth>()];

    [Theory]
    [MemberData(nameof(Widths))]
    public void Csv_agrees_with_the_reference_at_every_vector_width(string width) =>
        Gen.Select(Fields, Gen.Int[0, 2], Pick.From(3, 4, 5, 5, 5, 5))
        .Select((fields, quoting, count) =>
            string.Join(',', fields[..count].Select(field => quoting == 0 ? field : $"\"{field.Replace("\"", "\"\"")}\"")))
        .Where(line => line.AsSpan().ContainsAnyExcept(",\" "))
        .Array[0, 40].Sample(
            lines => AssertAgrees(
                lines, ReferenceParser.Csv,
                intake => new CsvParser(intake, new CsvLayout((byte)',', [0, 1, 2, 3, 4, -1], 5), Enum.Parse<VectorWidth>(width))),
            iter: 500);

    [Fact]
    public void Json_lines_agree_with_the_reference() => Gen.Select(Fields, Gen.Int[0, 200], Gen.Bool).Select((fields, cut, bare) =>
        {
            var seq = bare && long.TryParse(fields[4], CultureInfo.InvariantCulture, out var number) ? (object)number : fields[4];
            var line = JsonSerializer.Serialize(
                new { seq, note = new { point = "nested" }, point = fields[2], time = fields[0], value = fields[3], unit = fields[1] });
            return cut is > 0 and < 20 ? line[..^cut] : line;
        })
        .Array[0, 40].Sample(lines => AssertAgrees(lines, ReferenceParser.Json, intake => new JsonLinesParser(intake)), iter: 500);

    [Fact]
    public void Every_parser_survives_random_bytes_and_accounts_for_each_line()
    {
        var railroad = TerritoryFiles.Parse(("t", """
            territory: t
            timezone: America/Chicago
            sites: [{id: W1, kind: interlocking, tracks: [{id: 1T, clear: 1TR}]}]
            logs: [{file: log, line: '^(?<time>[^,]*),(?<unit>[^,]*),(?<point>[^,]*),(?<value>[^,]*)'}]
            """)).OrThrow();
        var sound = Encoding.UTF8.GetBytes(
            $"2026-03-02T12:00:00.000Z,W1,1TR,0,31\n2026-11-01 01:30:00,\"W1\",X,a\n"
                + $"{{\"time\":5,\"unit\":\"W\\u0031\",\"point\":\"P\",\"value\":[1]}}\n{Frame}");
        var damaged = Gen.Select(
            Gen.Int[0, sound.Length - 1], Gen.OneOf(Gen.Byte, Gen.Char["\",\n\\{}:09"].Select(letter => (byte)letter))).Array[0, 8]
            .Select(edits =>
                sound.Select((old, at) => edits.Where(edit => edit.Item1 == at).Select(edit => edit.Item2).FirstOrDefault(old)).ToArray());

        Gen.OneOf(Gen.Byte.Array[0, 400], damaged).Sample(
            bytes =>
            {
                var lines = Encoding.Latin1.GetString(bytes).Split('\n');
                var filled = lines.Count(line => line.Any(char.IsAsciiLetterOrDigit));
                foreach (var parser in new Func<EventIntake, LineParser>[] { intake =>
                    new CsvParser(intake, CsvLayout.Headerless), intake => new JsonLinesParser(intake) })
                {
                    var heard = Parse(bytes, parser, railroad);
                    Assert.InRange(heard.Events.Count + heard.Rejections.Count, filled, lines.Length);
                }

                var units = new AtcsUnits(railroad);
                Parse(bytes, intake => new AtcsParser(intake, frame => units.Survey(frame) ?? units.Report(frame, intake)), railroad);
                Parse(bytes, intake => new PatternParser(intake, PatternParser.For("log", railroad), false), railroad);
            },
            iter: 3000);
    }

    [Fact]
    public void A_damaged_territory_gives_problems_or_a_territory_that_can_be_judged()
    {
        var lines = File.ReadAllLines(Repo.Case("territories/harbor.yaml"));
        Gen.Select(Gen.Int[0, lines.Length - 1], Gen.Int[0, 90], Gen.Int[0, 12],
            Gen.String[Gen.Char[" \n:-[]{},\"'&*!|#(/x1"], 0, 3]).Array[1, 3].Sample(
            edits =>
            {
                var text = lines.ToArray();
                foreach (var (line, at, length, inserted) in edits)
                    text[line] = string.Concat(text[line].Take(at).Concat(inserted).Concat(text[line].Skip(at + length)));

                var loaded = TerritoryFiles.Parse(("t", string.Join('\n', text)));

                Assert.Equal(loaded.Railroad is null, loaded.Problems.Count > 0);
                foreach (var territory in loaded.Railroad?.Territories ?? []) new Judge(territory, new NameTable(), new Heard()).Finish();
            },
            iter: 2000);
    }

    private static void AssertAgrees(string[] lines, Func<string, string?> reference, Func<EventIntake, LineParser> parser)
    {
        var heard = Parse(Encoding.UTF8.GetBytes(string.Join(lines.Length % 2 == 0 ? "\n" : "\r\n", lines)), parser, new Railroad([]));

        var expected = lines.Select(reference).ToList();
        Assert.Equal(expected.OfType<string>(), heard.EventLines);
        Assert.Equal(expected.Index().Where(line => line.Item is null)
            .Select(line => line.Index + 1L), heard.Rejections.Select(rejection => rejection.Line));
    }

    private static Heard Parse(byte[] bytes, Func<EventIntake, LineParser> parser, Railroad railroad)
    {
        var heard = new Heard();
        var intake = new EventIntake(heard.Names, railroad, null, heard, heard);
        parser(intake).Read(new Trickle(bytes));
        intake.Flush();
        return heard;
    }

    /// <summary>Gives its bytes in uneven pieces, so that lines straddle reads.</summary>
    private sealed class Trickle(byte[] bytes) : MemoryStream(bytes)
    {
        public override int Read(byte[] buffer, int offset, int count) =>
            base.Read(buffer, offset, Math.Min(count, 1 + (int)(Position * 31 % 700)));
    }
}
