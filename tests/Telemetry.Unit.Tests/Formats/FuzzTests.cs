using System.Globalization;
using System.Text;
using Telemetry.Cli.Output;
using Telemetry.Drafting;
using Telemetry.Formats;
using Telemetry.Formats.Logs;
using Telemetry.Formats.Scenarios;
using Telemetry.Formats.Territories;
using Telemetry.Streaming.Batch;

namespace Telemetry.Tests;

/// <summary>
/// Damages sound files at random. Whatever comes of it must be read, rejected or refused with a message, and never crash.
/// SIGTEL_FUZZ=FIRST-LAST picks other seeds; a failure names its own.
/// </summary>
public sealed class FuzzTests : IDisposable
{
    private const string Wide =
        "Loco: ATC71\nDate;Time;Speed (mph);Cab\n13.03.2026;1:00:00,5 PM;61,5;\"a\nb\"\n01.11.2026;1:30:00;0;clear\nTotal;2\n";

    private static readonly byte[] Plain = File.ReadAllBytes(Repo.Log("healthy-train-into-section"));
    private static readonly Railroad Prairie = Scenario.Territories();

    private static readonly byte[][] Draftable =
    [
        Plain,
        .. "spur-electric-lock into-yard-without-track-circuit flashing-red-restricting coded-track".Split(' ')
            .Select(scene => File.ReadAllBytes(Repo.At($"tests/Scenes/{scene}/events.csv"))),
    ];

    private static readonly byte[][] Pieces =
    [
        .. "\",\n\r;\t:/-.0\0é\u2028\uFEFF[{='(# ".Select(letter => Saved.Utf8($"{letter}")),
        .. "99999999999999999999|&a |*a| PM|Mar|time|Date|unit|TR|not | flashes".Split('|').Select(Saved.Utf8),
        [0xFF], [0xC3],
    ];

    private readonly Scratch _scratch = new();

    [Fact]
    public void Logs()
    {
        byte[][] sound =
        [
            Plain[..400], Saved.Utf8(Wide), Encoding.Unicode.GetBytes(Wide),
            Saved.Utf8("Report\nTimestamp,Location,Relay,State\n\"Nov 1, 2026 1:50:00 AM\",w1,1tr,up\n"
                + "11/01/26 01:05:00,W1,1TR,0\n11/13/26 1:00:00 CST,W1,X,0\n"),
            Saved.Gzip(Plain[..400]), Saved.Tar("a.csv", Plain[..400]), Saved.Zip([("a.csv", Saved.Utf8(Wide))]),
            Saved.Workbook([["Time", "Unit", "Speed"], [new DateTime(2026, 3, 2), "ATC71", 5]]),
        ];

        Fuzz(sound, rounds: 4, bytes =>
            Saved.Read(Prairie, null, ("log", bytes)).Events.ForEach(read => Assert.InRange(read.Time, 0, Times.End)));
    }

    [Theory]
    [InlineData("territories/harbor.yaml")]
    [InlineData("operations/territory.yaml")]
    public void Territories(string file) => Fuzz([File.ReadAllBytes(Repo.Case(file))], rounds: 1, bytes =>
    {
        var loaded = TerritoryFiles.Load(_scratch.Write("t.yaml", bytes));
        Assert.Equal(loaded.Railroad is null, loaded.Problems.Count > 0);
    });

    [Theory]
    [InlineData("samples")]
    [InlineData("tests/Cases/operations")]
    public void Scenarios(string folder)
    {
        var railroad = TerritoryFiles.Load(Repo.At($"{folder}/territory.yaml")).OrThrow();
        Fuzz([File.ReadAllBytes(Repo.At($"{folder}/scenarios.yaml"))], rounds: 1, bytes =>
        {
            var problems = new Problems(_scratch.Write("s.yaml", bytes));
            var scenarios = ScenarioFile.Read(problems, _ => railroad);
            Assert.True(scenarios.Count > 0 || problems.Found.Any());
            if (!problems.Found.Any()) scenarios.ForEach(scenario => ScenarioRun.Of(scenario));
        });
    }

    [Fact]
    public void Drafts_are_sound_territories_whatever_the_names() => Fuzz(Draftable, rounds: 2, bytes =>
    {
        using var logs = LogSet.Open([_scratch.Write("log", bytes)], () => Stream.Null, new Railroad([]), QuietLog.Instance);
        var seen = Observing.Read(logs, new Railroad([]), null, QuietLog.Instance, (_, _) => { }).Seen;
        if (Draft.Learn(seen, _ => false) is not { Sites.Count: > 0 } draft) return;
        Assert.Empty(TerritoryFiles.Parse(("draft", new DraftYaml(draft, "t", null, _ => null).ToString())).Problems);
        _ = new MappingCheck(seen, _ => false, Problems.Nearest).Run(Prairie).ToList();
    });

    public void Dispose() => _scratch.Dispose();

    private static void Fuzz(byte[][] sound, int rounds, Action<byte[]> read)
    {
        var range = (Environment.GetEnvironmentVariable("SIGTEL_FUZZ") ?? "1-300").Split('-')
            .Select(seed => int.Parse(seed, CultureInfo.InvariantCulture)).ToList();
        Array.ForEach(sound, read);
        for (var seed = range[0]; seed <= range[^1]; seed++)
        {
            var dice = new Random(seed);
            for (var round = 0; round < rounds; round++)
            {
                var bytes = Damaged(sound[dice.Next(sound.Length)], dice);
                if (Record.Exception(() => read(bytes)) is not (null or SigtelException) and var crash)
                    Assert.Fail($"Seed {seed}: {crash}");
            }
        }
    }

    private static byte[] Damaged(byte[] bytes, Random dice)
    {
        for (var edits = dice.Next(1, 5); edits > 0 && bytes.Length > 0; edits--)
        {
            var (at, from) = (dice.Next(bytes.Length), dice.Next(bytes.Length));
            var end = Math.Min(bytes.Length, at + dice.Next(4));
            bytes = dice.Next(10) switch
            {
                0 => bytes[..at],
                1 => [.. bytes[..at], .. bytes.Skip(from).Take(dice.Next(80)), .. bytes[at..]],
                < 5 => [.. bytes[..at], (byte)dice.Next(256), .. bytes[(at + 1)..]],
                _ => [.. bytes[..at], .. Pieces[dice.Next(Pieces.Length)], .. bytes[end..]],
            };
        }

        return bytes;
    }
}
