using System.Text;
using System.Xml.Linq;
using Telemetry.Reports.Diagrams;

namespace Telemetry.Reports.Documents;

/// <summary>One page that needs no other file. It is built as a tree, so no text can become markup.</summary>
internal static class HtmlWriter
{
    private const string Style = """
        body { max-width: 52rem; margin: 2rem auto; padding: 0 1rem; font: 15px/1.45 system-ui, sans-serif; color: #17202b; background: #fff }
        h1 { margin: 0; font-size: 1.6rem }
        h2 { margin: 1.6rem 0 .4rem; font-size: 1.1rem; break-after: avoid }
        p, td { white-space: pre-line; overflow-wrap: anywhere }
        table { width: 100%; border-collapse: collapse }
        th, td { padding: .3rem .6rem .3rem 0; border-bottom: 1px solid #cdd4dc; text-align: left; vertical-align: top }
        th, .small, figcaption, footer { color: #526070; font-weight: normal }
        .facts th { width: 26% }
        .blank { height: 3rem }
        .list, .small, figcaption, footer { font-size: .85rem }
        .strong { font-weight: bold }
        .callout { padding: .6rem .8rem; border-left: .3rem solid #b01818; background: #fbeaea; font-weight: bold }
        figure { margin: 0; break-inside: avoid }
        footer { margin-top: 2rem }
        """;

    public static byte[] Write(Document document)
    {
        var page = new XElement(
            "html",
            new XAttribute("lang", "en"),
            new XElement(
                "head",
                new XElement("meta", new XAttribute("charset", "utf-8")),
                new XElement("meta", new XAttribute("name", "viewport"), new XAttribute("content", "width=device-width, initial-scale=1")),
                Tag("title", $"{document.Title} · {document.Footer}"),
                Tag("style", Style)),
            new XElement("body", Tag("h1", document.Title), Tag("p", document.Subtitle, "small"), document.Blocks.Select(Write),
                Tag("footer", document.Footer)));
        return Encoding.UTF8.GetBytes($"<!doctype html>\n{page}\n");
    }

    /// <summary>Empty text still gets a closing tag, which HTML needs.</summary>
    private static XElement Tag(string name, string text, string? style = null) => new(
        name, style is null ? null : new XAttribute("class", style),
        string.Concat(
            text.EnumerateRunes().Select(rune => rune.Value is (< 32 and not (9 or 10 or 13)) or 0xFFFE or 0xFFFF ? "\uFFFD" : $"{rune}")));

    private static XElement Write(Block block) => block switch
    {
        Block.Heading heading => Tag("h2", heading.Text),
        Block.Paragraph paragraph => Tag("p", paragraph.Text, paragraph.Small ? "small" : null),
        Block.Callout callout => Tag("p", callout.Text, "callout"),
        Block.Facts facts => new XElement(
            "table", new XAttribute("class", "facts"),
            facts.Rows.Select(
                fact => new XElement("tr", Tag("th", fact.Label), Tag("td", fact.Value ?? "", fact.Value is null ? "blank" : null)))),
        Block.Table table => new XElement(
            "table", new XAttribute("class", "list"),
            new XElement("thead", new XElement("tr", table.Columns.Select(column =>
                With(Tag("th", column.Name), ("style", FormattableString.Invariant($"width: {column.Share * 100:0}%")))))),
            table.Rows.Select(row => new XElement("tr", row.Cells.Select(cell => Tag("td", cell, row.Strong ? "strong" : null))))),
        Block.Figure figure => new XElement("figure", Svg(figure.Drawing), Tag("figcaption", figure.Caption)),
        _ => throw new ArgumentOutOfRangeException(nameof(block)),
    };

    private static XElement With(XElement element, params (string Name, object? Value)[] attributes)
    {
        foreach (var (name, value) in attributes) element.SetAttributeValue(name, value);
        return element;
    }

    private static XElement Svg(Drawing drawing) => With(
        new XElement(
            "svg",
            XElement.Parse("""
                <pattern id="hatch" width="6" height="6" patternUnits="userSpaceOnUse" patternTransform="rotate(45)">
                <path d="M3 0v6" stroke="#526070" /></pattern>
                """),
            drawing.Shapes.Select(Svg)),
        ("viewBox", $"0 0 {Prose.Number(drawing.Width)} {Prose.Number(drawing.Height)}"), ("font-size", Drawing.TextSize), ("role", "img"),
        ("aria-label", "Timing diagram"));

    private static XElement Svg(Shape shape)
    {
        var ((rgb, width, bold), at) = (Palette.Of(shape.Ink), shape.At);
        var color = FormattableString.Invariant($"#{rgb:x6}");
        return shape.Form switch
        {
            Form.Line => With(
                new XElement("polyline"), ("points", string.Join(' ', at.Select(Prose.Number))), ("fill", "none"), ("stroke", color),
                ("stroke-width", width), ("stroke-dasharray", shape.Ink == Ink.Limit ? "4 3" : null)),
            Form.Box => With(
                new XElement("rect"), ("x", at[0]), ("y", at[1]), ("width", at[2]), ("height", at[3]),
                ("fill", shape.Ink == Ink.Unknown ? "url(#hatch)" : color)),
            _ => With(
                Tag("text", shape.Text!), ("x", at[0]), ("y", at[1]), ("fill", color), ("font-weight", bold ? "bold" : null),
                ("text-anchor", shape.Form == Form.TextCenter ? "middle" : null)),
        };
    }
}
