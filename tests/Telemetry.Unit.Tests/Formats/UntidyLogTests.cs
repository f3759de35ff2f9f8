using System.Globalization;
using System.Text;
using NodaTime;
using Telemetry.Formats.Logs;
using Telemetry.Formats.Territories;
using Telemetry.Formats.Timestamps;
using Telemetry.Simulation.Options;
using Telemetry.Streaming.Batch;
using Files = (string Name, byte[] Bytes)[];

namespace Telemetry.Tests;

/// <summary>One railway's log, saved in each way that people save them, must give the clean file's findings to the letter.</summary>
public sealed class UntidyLogTests
{
    private const string Header = Simulated.Header;
    private const string Us = "M/d/yyyy h:mm:ss.fff tt";

    // The 13th settles which of day and month comes first; the log runs over noon and midnight.
    private static readonly Lazy<Line> Ordinary = new(() => new Line("2026-04-12T16:00:00Z", hours: 15));
    private static readonly Lazy<Line> Autumn = new(() => new Line("2026-11-01T05:00:00Z", hours: 4));
    private static readonly Lazy<Line> Spring = new(() => new Line("2026-03-08T06:00:00Z", hours: 4));

    private static readonly Dictionary<string, Func<Line, Files>> Forms = new()
    {
        ["UTF-8 with a mark"] = line => One([.. Encoding.UTF8.Preamble, .. Saved.Utf8(line.Clean)]),
        ["UTF-16"] = line => One([.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(line.Clean)]),
        ["UTF-16, big-endian, with no mark"] = line => One(Encoding.BigEndianUnicode.GetBytes(line.Clean)),
        ["Windows-1252"] = line => One(Saved.InCodePage(1252, line.Clean)),
        ["CRLF"] = line => One(line.Clean.Replace("\n", "\r\n")),
        ["tabs"] = line => One(line.Clean.Replace(',', '\t')),
        ["semicolons and decimal commas"] = line => One(line.Text(
            "time;unit;point;value;seq", row => $"{row.Local("dd.MM.yyyy HH:mm:ss,fff")};{row.Unit};{row.Point};{row.Value},0;{row.Seq}")),
        ["quoted fields, over several lines"] = line => One(line.Text("\"time\",note,unit,point,value,seq",
            row => $"\"{row.Iso}\",\"a, \"\"b\"\"{(row.Seq % 5 == 0 ? "\r\n\r\nc" : "")}\","
                + $"\"{row.Unit}\",\"{row.Point}\",{row.Value},{row.Seq}")),
        ["titles, blank rows, page breaks and footers"] = line =>
            One("sep=,\nRelay log, sheet 1\nDate,04/14/2026 09:00:00\n,,,,\n" + line.Text(
            $"{Header}\nUTC,,,-,-", row =>
                $"{row.Iso},{row.Rest}{(row.Seq % 40 == 0 ? $"\n\nPage 2 of 9\n\fRelay log, sheet 2\n{Header}" : "")}")
            + "-----\nTotal,,,28,786\n1,520 records\n*** End of report ***\n"),
        ["joined downloads with other column orders"] = line => One(line.Text(Header, row =>
            row.Seq % 2 == 0
                ? $"{Header}\n{row.Iso},{row.Rest}"
                : $"time,point,unit,seq,value\n{row.Iso},{row.Point},{row.Unit},{row.Seq},{row.Value}")),
        ["other letter case and padding"] = line => One(line.Text(
            " TIME , Unit ,POINT,  value,SEQ ", row => $" {row.Iso} , {row.Rest.ToLowerInvariant().Replace(",", " ,  ")} ")),
        ["other headings"] = line => One(line.Text("Timestamp,Location,Relay Name,State,Sequence No.", row => $"{row.Iso},{row.Rest}")),
        ["a heading that says UTC"] = line => One(line.Text("Time (UTC),Site,Bit,Status,Seq", row => $"{row.Iso[..^1]},{row.Rest}")),
        ["date plus time"] = line => One(line.Text(
            "Date,Time,Location,Relay,State,Seq", row => $"{row.Local("MM/dd/yyyy")},{row.Local("h:mm:ss.fff tt")},{row.Rest}")),
        ["date plus time, with the plain names"] = line => One(line.Text(
            $"date,{Header}", row => $"{row.Local("yyyyMMdd")},{row.Local("HH:mm:ss.fff")},{row.Rest}")),
        ["US dates with AM and PM"] = line => One(line.Dated(Us)),
        ["US dates with short years"] = line => One(line.Dated("MM/dd/yy HH:mm:ss.fff")),
        ["day first"] = line => One(line.Dated("dd/MM/yyyy HH:mm:ss.fff")),
        ["months by name"] = line => One(line.Dated("dd-MMM-yy hh:mm:ss.ffftt")),
        ["dates in full"] = line => One(line.Dated("\\\"dddd, MMMM d, yyyy 'at' h:mm:ss.fff\u202Ftt 'CDT'\\\"")),
        ["the year last"] = line => One(line.Dated("ddd MMM d HH:mm:ss.fff yyyy")),
        ["newest first"] = line => One(line.Text(Header, row => $"{row.Local(Us)},{row.Rest}", rows => rows.Reverse())),
        ["a column for each channel, where it changes"] = line => line.Wide(held: false),
        ["a column for each channel, in every row"] = line => line.Wide(held: true),
        ["a workbook"] = line => One(Saved.Workbook(
            [["Notes"], ["Downloaded on Monday"]],
            [["Relay log"], [], ["Timestamp", "Location", "Relay", "State", "Seq"],
                .. line.Rows.Select(row => new object[] { row.Wall, row.Unit, row.Point, row.Bit, row.Seq }), ["Total", line.Rows.Count]])),
        ["a workbook with date plus time, on a sheet for each unit"] = line =>
            One(Saved.Workbook([.. line.Rows.GroupBy(row => row.Unit).Select(
            rows => rows.Select(row => new object[] { row.Wall.Date, row.Wall.TimeOfDay, row.Unit, row.Point, row.Bit, row.Seq })
                .Prepend(["Date", "Time", "Unit", "Point", "Value", "Seq"]))])),
        ["gzip"] = line => One(Saved.Gzip(Saved.Utf8(line.Clean))),
        ["tar and gzip"] = line => One(Saved.Gzip(Saved.Tar("logs/a.csv", Saved.Utf8(line.Dated(Us))))),
        ["zip"] = line => One(Saved.Zip([
            ("logs/", []), ("logs/notes.md", Saved.Utf8("Monday")), ("__MACOSX/._a.csv", [0, 5, 22, 7]),
            .. line.Wide(held: false).Select(file => ($"logs/{file.Name}.gz", Saved.Gzip(file.Bytes)))])),
    };

    private static readonly Dictionary<string, Func<IEnumerable<Row>, IEnumerable<Row>>> Orders = new()
    {
        ["as it happened"] = rows => rows,
        ["newest first"] = rows => rows.Reverse(),
        ["unit by unit"] = rows => rows.OrderBy(row => row.Unit, StringComparer.Ordinal),
    };

    public static TheoryData<string> FormNames => [.. Forms.Keys];

    public static TheoryData<string> OrderNames => [.. Orders.Keys];

    [Theory]
    [MemberData(nameof(FormNames))]
    public Task It_gives_the_clean_files_findings(string form) => Ordinary.Value.AssertSameAsync(Forms[form](Ordinary.Value));

    [Theory]
    [MemberData(nameof(OrderNames))]
    public async Task Local_times_give_them_across_both_changes_of_the_clocks(string order)
    {
        foreach (var line in new[] { Spring.Value, Autumn.Value })
            await line.AssertSameAsync(One(line.Text(Header, row => $"{row.Local("yyyy-MM-dd HH:mm:ss.fff")},{row.Rest}", Orders[order])));
    }

    private static Files One(string text) => One(Saved.Utf8(text));

    private static Files One(byte[] bytes) => [("log", bytes)];

    private sealed record Row(string Iso, string Unit, string Point, string Value, long Seq)
    {
        public DateTime Wall { get; } = Instant.FromUnixTimeMilliseconds(TimeParser.ParseUtc(Iso)!.Value)
            .InZone(DateTimeZoneProviders.Tzdb["America/Chicago"]).ToDateTimeUnspecified();

        public int Bit => Value == "1" ? 1 : 0;

        public string Rest => $"{Unit},{Point},{Value},{Seq}";

        public string Local(string format) => Wall.ToString(format, CultureInfo.InvariantCulture);
    }

    private sealed class Line
    {
        private readonly Railroad _railroad;
        private readonly Lazy<Task<Analyzed>> _clean;

        public Line(string start, int hours)
        {
            var run = Simulated.Run(new SimulationOptions
            {
                Start = DateTimeOffset.Parse(start, CultureInfo.InvariantCulture),
                Duration = TimeSpan.FromHours(hours),
                Faults = 8,
                FaultKinds = ["rusty-rail", "missing-shunt-delay", "welded-home-relay", "short-timer"],
            });

            // One unit's name is not ASCII, so that an encoding matters.
            static string Renamed(string text) => text.Replace("L1-W1", "L1-CAÑON", StringComparison.Ordinal);
            _railroad = TerritoryFiles.Parse(run.Railway.Territories.Select(file =>
                (file.Name, Renamed(file.Yaml).Replace("timezone: UTC", "timezone: America/Chicago", StringComparison.Ordinal)))).OrThrow();
            Rows = [.. run.Lines.Select(line => Renamed(line).Split(','))
                .Select(f => new Row(f[0], f[1], f[2], f[3], long.Parse(f[4], null)))];
            Clean = Text(Header, row => $"{row.Iso},{row.Rest}");
            _clean = new(() => Analyzed.OfAsync(_railroad, [Clean]));
        }

        public List<Row> Rows { get; }

        public string Clean { get; }

        public string Text(string header, Func<Row, string> spell, Func<IEnumerable<Row>, IEnumerable<Row>>? order = null) =>
            string.Join('\n', (order?.Invoke(Rows) ?? Rows).Select(spell).Prepend(header)) + "\n";

        public string Dated(string format) => Text(Header, row => $"{row.Local(format)},{row.Rest}");

        /// <summary>A file for each unit, which is named in its title or else only in its name.</summary>
        public Files Wide(bool held) => [.. Rows.GroupBy(row => row.Unit).Select((rows, number) =>
        {
            var channels = rows.Select(row => row.Point).Distinct().ToDictionary(point => point, _ => "");
            var text = new StringBuilder(held ? $"Recorder: {rows.Key}\n" : "").AppendJoin(',', ["Date/Time", "Seq", .. channels.Keys]);
            foreach (var frame in rows.GroupBy(row => (row.Iso, row.Seq)))
            {
                foreach (var point in channels.Keys.Where(_ => !held)) channels[point] = "";
                foreach (var row in frame) channels[row.Point] = row.Value;
                text.Append('\n').AppendJoin(',', [frame.First().Local(Us), $"{frame.Key.Seq}", .. channels.Values]);
            }

            return (held ? $"{number}.csv" : $"{rows.Key}_2026-04-12.csv", Saved.Utf8(text.ToString()));
        })];

        public async Task AssertSameAsync(Files files)
        {
            using var scratch = new Scratch();
            var (heard, clean) = (new Heard(), await _clean.Value);
            using var logs =
                LogSet.Open([.. files.Select(file => scratch.Write(file.Name, file.Bytes))], () => Stream.Null, _railroad, heard);
            using var result = await new Analysis(logs, _railroad, new AnalysisOptions(), heard).RunAsync(CancellationToken.None);

            Assert.Empty(heard.Rejections);
            Assert.DoesNotContain(heard.Warnings, warning => warning.Contains("--repeated-hour", StringComparison.Ordinal));
            Assert.True(clean.Findings.Count >= 4);
            Assert.Equal(Heard.Json(clean.Findings), Heard.Json(result.Findings.InOrder()));
        }
    }
}
