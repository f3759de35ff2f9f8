using PdfSharp;
using PdfSharp.Drawing;
using PdfSharp.Pdf;
using Telemetry.Reports.Diagrams;

namespace Telemetry.Reports.Documents;

/// <summary>Lays a document out on US Letter pages. Lengths are in points.</summary>
internal sealed class PdfWriter : IDisposable
{
    private const double Margin = 54;
    private const double Width = 612 - (2 * Margin);
    private const double Bottom = 792 - 60;
    private const double Leading = 1.32;
    private const double Pad = 2.5;

    private readonly PdfDocument _file = new();
    private readonly List<XGraphics> _pages = [];
    private readonly XFont _body = Typeface.Of(9.5);
    private readonly XFont _small = Typeface.Of(8);
    private readonly XFont _strong = Typeface.Of(8, bold: true);
    private string? _heading;
    private double _y;

    private XGraphics Page => _pages[^1];

    public static byte[] Write(Document document)
    {
        using var writer = new PdfWriter();
        return writer.Lay(document);
    }

    public void Dispose() => _file.Dispose();

    private static XColor Color(int rgb) => XColor.FromArgb(rgb >> 16, (rgb >> 8) & 0xFF, rgb & 0xFF);

    private static XSolidBrush Brush(int rgb) => new(Color(rgb));

    private byte[] Lay(Document document)
    {
        (_file.Info.Title, _file.Info.Creator, _file.Language) = ($"{document.Title} · {document.Footer}", "sigtel", "en-US");
        NewPage();
        Row([new Cell(document.Title, Typeface.Of(17, bold: true), Width)]);
        Row([new Cell(document.Subtitle, _small, Width, Palette.Soft)]);
        _y += 8;
        foreach (var block in document.Blocks) Lay(block);
        foreach (var (index, page) in _pages.Index())
        {
            page.DrawString(document.Footer, _small, Brush(Palette.Soft), Margin, Bottom + 28);
            page.DrawString($"Page {index + 1} of {_pages.Count}", _small, Brush(Palette.Soft), Margin + Width, Bottom
                + 28, XStringFormats.BaseLineRight);
            page.Dispose();
        }

        using var bytes = new MemoryStream();
        _file.Save(bytes);
        return bytes.ToArray();
    }

    private void Lay(Block block)
    {
        switch (block)
        {
            case Block.Heading heading:
                _heading = heading.Text;
                break;
            case Block.Paragraph paragraph:
                Row([paragraph.Small ? new Cell(paragraph.Text, _small, Width, Palette.Soft) : new Cell(paragraph.Text, _body, Width)]);
                break;
            case Block.Callout callout:
                Row([new Cell("", _body, 8), new Cell(callout.Text, Typeface.Of(9.5, bold: true), Width - 8, Palette.Alarm)], shaded: true);
                _y += 6;
                break;
            case Block.Facts facts:
                foreach (var (label, value) in facts.Rows)
                    Row([new Cell(label, _body, 0.26 * Width, Palette.Soft), new Cell(value ?? "\n", _body, 0.74 * Width)], ruled: true);
                break;
            case Block.Table table:
                Lay(table);
                break;
            case Block.Figure figure:
                var scale = Math.Min(Width / figure.Drawing.Width, (Bottom - Margin - 70) / figure.Drawing.Height);
                MakeRoom((figure.Drawing.Height * scale) + 20);
                Draw(figure.Drawing, scale);
                Lay(new Block.Paragraph(figure.Caption, Small: true));
                break;
        }
    }

    private void Lay(Block.Table table)
    {
        Cell[] Cells(IEnumerable<string> texts, XFont font, int color) =>
            [.. texts.Zip(table.Columns, (text, column) => new Cell(text, font, column.Share * Width, color))];
        void Head() => Row(Cells(table.Columns.Select(column => column.Name), _small, Palette.Soft), ruled: true);
        MakeRoom(60);
        Head();
        foreach (var (cells, strong) in table.Rows)
            Row(Cells(cells, strong ? _strong : _small, Palette.Text), ruled: true, onNewPage: Head);
    }

    /// <summary>A short row is kept whole. A long one runs on over pages, a line at a time.</summary>
    private void Row(Cell[] cells, bool ruled = false, bool shaded = false, Action? onNewPage = null)
    {
        var lines = cells.Select(cell => Typeface.Wrap(Page, cell.Text, cell.Font, cell.Width - 6)).ToList();
        var (height, count) = (cells.Max(cell => cell.Font.Size) * Leading, lines.Max(column => column.Count));
        if (MakeRoom((Math.Min(count, 6) * height) + (2 * Pad))) onNewPage?.Invoke();
        _y += Pad;
        for (var line = 0; line < count; line++, _y += height)
        {
            if (MakeRoom(height)) onNewPage?.Invoke();
            if (shaded)
                Page.DrawRectangle(Brush(Palette.Blush), Margin, _y - (line == 0 ? Pad : 0), Width, height + (line == 0 ? 2 : 1) * Pad);
            var x = Margin;
            foreach (var (cell, column) in cells.Zip(lines))
            {
                if (line < column.Count) Page.DrawString(column[line], cell.Font, Brush(cell.Color), x, _y + cell.Font.Size);
                x += cell.Width;
            }
        }

        _y += Pad;
        if (ruled) Page.DrawLine(new XPen(Color(Palette.Rule), 0.5), Margin, _y, Margin + Width, _y);
    }

    /// <summary>A heading waits for what follows it, so that the two are never parted.</summary>
    /// <returns>Whether a page was begun.</returns>
    private bool MakeRoom(double height)
    {
        var full = _y + height + (_heading is null ? 0 : 30) > Bottom;
        if (full) NewPage();
        if (_heading is not null)
        {
            _y += _y > Margin ? 24 : 12;
            Page.DrawString(_heading, Typeface.Of(11.5, bold: true), Brush(Palette.Text), Margin, _y);
            (_heading, _y) = (null, _y + 5);
        }

        return full;
    }

    private void NewPage()
    {
        var page = _file.AddPage();
        page.Size = PageSize.Letter;
        _pages.Add(XGraphics.FromPdfPage(page));
        _y = Margin;
    }

    private void Draw(Drawing drawing, double scale)
    {
        var outside = Page.Save();
        Page.TranslateTransform(Margin, _y);
        Page.ScaleTransform(scale);
        foreach (var (form, ink, at, text) in drawing.Shapes)
        {
            var (color, width, bold) = Palette.Of(ink);
            var pen = new XPen(Color(color), width) { DashStyle = ink == Ink.Limit ? XDashStyle.Dash : XDashStyle.Solid };
            if (form == Form.Line)
            {
                Page.DrawLines(pen, [.. at.Chunk(2).Select(point => new XPoint(point[0], point[1]))]);
            }
            else if (ink == Ink.Unknown)
            {
                Hatch(pen, new XRect(at[0], at[1], at[2], at[3]));
            }
            else if (form == Form.Box)
            {
                Page.DrawRectangle(Brush(color), at[0], at[1], at[2], at[3]);
            }
            else
            {
                Page.DrawString(text!, Typeface.Of(Drawing.TextSize - 1, bold), Brush(color), at[0], at[1], form == Form.TextCenter
                ? XStringFormats.BaseLineCenter
                : XStringFormats.BaseLineLeft);
            }
        }

        Page.Restore(outside);
        _y += drawing.Height * scale;
    }

    private void Hatch(XPen pen, XRect box)
    {
        var unclipped = Page.Save();
        Page.IntersectClip(box);
        for (var x = box.Left - box.Height; x < box.Right; x += 8) Page.DrawLine(pen, x, box.Bottom, x + box.Height, box.Top);
        Page.Restore(unclipped);
    }

    private sealed record Cell(string Text, XFont Font, double Width, int Color = Palette.Text);
}
