using System.IO.Compression;
using Telemetry.Formats.Territories;

namespace Telemetry.Tests;

public sealed class LimitTests
{
    private static readonly byte[] Log = File.ReadAllBytes(Repo.Log("loss-of-shunt"));

    [Theory]
    [InlineData("gzip bomb", "expands to more than 250 times its size")]
    [InlineData("zip of many small bombs", "expands to more than 250 times its size")]
    [InlineData("nested", "nested more than 4 deep")]
    [InlineData("too many files", "more than 100,000 files")]
    [InlineData("gzip cut short", "damaged or cut short")]
    [InlineData("zip with a flipped bit", "fails its checksum")]
    [InlineData("empty zip", "holds no files")]
    [InlineData("workbook too wide", "more than 1024 columns")]
    [InlineData("workbook with no log", "log[S0]: it is not CSV")]
    public void An_archive_that_is_past_a_limit_or_damaged_is_refused(string kind, string message)
    {
        using var scratch = new Scratch();
        var stored = Saved.Zip([("a.csv", Log)], CompressionLevel.NoCompression);
        stored[200] ^= 1;
        var bytes = kind switch
        {
            "gzip bomb" => Saved.Gzip(new byte[Limits.ExpansionFloorBytes + 1]),
            "zip of many small bombs" => Saved.Zip(Enumerable.Repeat(("a.gz", Saved.Gzip(new byte[1 << 20])), 70)),
            "nested" => Enumerable.Range(0, 5).Aggregate(Log, (inner, _) => Saved.Gzip(inner)),
            "too many files" => Saved.Zip(Enumerable.Range(0, Limits.ArchiveMembers + 1).Select(n => ($"{n}/", Array.Empty<byte>()))),
            "gzip cut short" => Saved.Gzip(Log)[..^40],
            "zip with a flipped bit" => stored,
            "empty zip" => Saved.Zip([]),
            "workbook too wide" => Saved.Workbook([[.. Enumerable.Repeat<object>(1, Limits.Columns + 1)]]),
            _ => Saved.Workbook([["Notes"]]),
        };

        Assert.Contains(message, Sigtel.Run("analyze", scratch.Write("log", bytes)).Expect(2).Errors, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("x", 60, "took over a second on line 1")]
    [InlineData("^(a|aa)+$", 0, "took over a second on the name")]
    [InlineData("x", 25, "took over")]
    public void A_pattern_that_is_too_slow_is_refused(string file, int letters, string message)
    {
        var railroad = TerritoryFiles.Parse(("t", $$"""
            territory: t
            sites: [{id: J, kind: interlocking}]
            logs: [{file: '{{file}}', line: '^(?<time>(a|aa)+)(?<point>b)(?<value>c)'}]
            """)).OrThrow();
        var log = string.Concat(Enumerable.Repeat($"{new string('a', letters)}!bc\n", 20_000));

        var refusal = Assert.Throws<SigtelException>(() => Heard.Read(log, railroad, $"{new string('a', 60)}x"));

        Assert.Contains(message, refusal.Message, StringComparison.Ordinal);
    }
}
