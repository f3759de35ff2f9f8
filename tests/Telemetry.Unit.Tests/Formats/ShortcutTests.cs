using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using CsCheck;
using Telemetry.Formats;
using Telemetry.Formats.Events;
using Telemetry.Formats.Territories;
using Telemetry.Formats.YamlReading;
using Telemetry.Simulation;
using Telemetry.Simulation.Options;

namespace Telemetry.Tests;

/// <summary>Each quick way of reading something gives what the general way does.</summary>
public sealed partial class ShortcutTests
{
    private static readonly string[] Territories =
    [
        File.ReadAllText(Repo.Case("territories/prairie.yaml")), File.ReadAllText(Repo.At("samples/territory.yaml")),
        .. new Railway(new SimulationOptions { Locomotives = true }).Territories.Select(territory => territory.Yaml),
    ];

    private static readonly Gen<string> YamlPiece = Gen.OneOf(
        Gen.Char[" \n:-[]{},\"'&*!|>#%@`?~\\(/.x1\té\r\u00A0\u0085\u2028\uFEFF"].Select(letter => $"{letter}"),
        Pick.From("a", "b c", "a: ", "b:\n", "- ", "  ", "\n  ", "\n- ", "\r\n", ": ", ", ", " #", "---", "...", "<<", "null", "''", "-1"));

    [Fact]
    public void Territories_as_they_are_usually_written_take_the_quick_reader() => Assert.All(Territories, text =>
    {
        Assert.True(AgreesIfPlain(text));
        Assert.True(AgreesIfPlain(text.ReplaceLineEndings("\r\n")));
    });

    [Fact]
    public void The_quick_reader_declines_a_damaged_territory_or_agrees_with_the_full_one()
    {
        var edits = Gen.Select(Gen.Double[0, 1], Gen.Int[0, 6], YamlPiece).Array[1, 3];
        AssertOftenPlain(
            Gen.Select(Pick.From(Territories), edits, (whole, changes) => changes.Aggregate(
                whole[..(whole.LastIndexOf('\n', Math.Min(whole.Length - 1, 1500)) + 1)],
                (text, edit) => (int)(edit.Item1 * (text.Length - edit.Item2)) is var at
                    ? text.Remove(at, edit.Item2).Insert(at, edit.Item3)
                    : text)),
            iter: 10_000);
    }

    [Fact]
    public void The_quick_reader_declines_scraps_of_yaml_or_agrees_with_the_full_one() => AssertOftenPlain(
        Gen.Select(Pick.From("a: ", "- ", "a:\n  ", "a: [", "- {a: ", "["), YamlPiece.Array[0, 7], Pick.From("", "\n", "]", "}", "\nz: 1"))
            .Select((start, pieces, end) => start + string.Concat(pieces) + end),
        iter: 200_000);

    [Fact]
    public void A_condition_is_split_as_its_grammar_says() => Gen.String[Gen.Char["ab/ ()\"'\t\u00A0"], 0, 14].Sample(
        text => Assert.Equal(Token().Matches(text).Select(match => match.Value), ConditionParser.Tokens(text)), iter: 20_000);

    [Fact]
    public void A_name_is_the_same_whatever_follows_it_in_its_buffer() => Gen.Select(
        Gen.String[Gen.Char["AB"], 1, 20], Gen.Byte.Array[EventFields.Padding]).Array[1, 200].Sample(fields =>
    {
        var names = new NameTable();
        foreach (var (name, after) in fields)
        {
            byte[] buffer = [.. Encoding.UTF8.GetBytes(name), .. after];
            var id = names.Intern(buffer.AsSpan(0, name.Length), padded: true);
            Assert.Equal((name, id), (names[id], names.Intern(name)));
        }
    });

    [Fact]
    public void A_counter_is_the_same_whatever_follows_it_in_its_buffer() => Gen.Select(
        Gen.Frequency((20, Gen.Byte[(byte)'0', (byte)'9']), (1, Gen.Byte.Where(letter => letter is not (0 or (byte)'.')))).Array[1, 10],
        Gen.Byte.Array[EventFields.Padding]).Sample(
        (text, after) =>
        {
            byte[] buffer = [.. text, .. after];
            Assert.Equal(
                long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var expected) ? expected : null,
                Numbers.TryParseCounter(buffer.AsSpan(0, text.Length), padded: true, out var number) ? number : (long?)null);
        },
        iter: 50_000);

    [Fact]
    public void The_quick_reader_declines_a_key_whose_last_word_begins_with_a_star() => Assert.False(AgreesIfPlain("- b *c: d"));

    private static void AssertOftenPlain(Gen<string> texts, int iter)
    {
        var plain = 0;
        texts.Sample(text => { Interlocked.Add(ref plain, AgreesIfPlain(text) ? 1 : 0); }, iter: iter, print: Regex.Escape);
        Assert.InRange(plain, iter / 50, iter * 9 / 10);
    }

    private static bool AgreesIfPlain(string text)
    {
        if (PlainYaml.TryRead(text) is not { } plain) return false;
        var problems = new Problems("t");
        var full = new YamlTree(text, problems).ReadDocuments();
        Assert.Empty(problems.Found);
        Assert.Equal(Described(Assert.Single(full!)), Described(plain));
        return true;
    }

    private static string Described(Yaml value) =>
        $"{value.Line}{(value.Items is not null ? '[' : value.Entries is not null ? '{' : value.Quoted ? '"' : '=')}{value.Text}"
        + $"{string.Concat(value.Children.Select(Described))};";

    [GeneratedRegex("""[()]|(?:[^\s()"'/]+/)?(?:"[^"]*"|'[^']*')|[^\s()]+""")]
    private static partial Regex Token();
}
