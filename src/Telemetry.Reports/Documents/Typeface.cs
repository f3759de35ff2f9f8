using System.Globalization;
using System.Text;
using PdfSharp.Drawing;
using PdfSharp.Fonts;

namespace Telemetry.Reports.Documents;

/// <summary>DejaVu Sans Condensed, which is built into this assembly so that a machine needs no fonts of its own.</summary>
internal sealed class Typeface : IFontResolver
{
    private const string Family = "DejaVuSansCondensed";

    static Typeface() => GlobalFontSettings.FontResolver = new Typeface();

    public static XFont Of(double size, bool bold = false) => new(Family, size, bold ? XFontStyleEx.Bold : XFontStyleEx.Regular);

    /// <summary>Breaks text into lines no wider than given: between words if it can, and within one if it must.</summary>
    public static List<string> Wrap(XGraphics page, string text, XFont font, double width)
    {
        bool Fits(string line) => page.MeasureString(line, font).Width <= width;
        List<string> lines = [];
        foreach (var paragraph in text.ReplaceLineEndings("\n").Replace('\t', ' ').Split('\n'))
        {
            var line = "";
            foreach (var word in Fits(paragraph) ? [paragraph] : paragraph.Split(' '))
            {
                if (line != "" && !Fits($"{line} {word}")) lines.Add(line);
                line = line != "" && Fits($"{line} {word}") ? $"{line} {word}" : word;
                while (!Fits(line) && Longest(line, Fits) is var length && length < line.Length)
                {
                    lines.Add(line[..length]);
                    line = line[length..];
                }
            }

            lines.Add(line);
        }

        return lines;
    }

    public FontResolverInfo ResolveTypeface(string familyName, bool bold, bool italic) => new(bold ? $"{Family}-Bold" : Family);

    public byte[] GetFont(string faceName)
    {
        using var font = new BinaryReader(typeof(Typeface).Assembly.GetManifestResourceStream($"fonts/{faceName}")!, Encoding.ASCII);
        return font.ReadBytes((int)font.BaseStream.Length);
    }

    /// <summary>At least one letter, and never half of one.</summary>
    private static int Longest(string word, Func<string, bool> fits) => StringInfo.ParseCombiningCharacters(word).Skip(1)
        .TakeWhile((end, index) => index == 0 || fits(word[..end])).DefaultIfEmpty(word.Length).Last();
}
