namespace Telemetry.Reports.Diagrams;

/// <summary>What a shape means. The console, the HTML report and the PDF each choose how that looks.</summary>
internal enum Ink { Grid, Tick, Heading, Label, Wave, High, Quiet, Busy, Go, Caution, Word, Unknown, Fault, Measure, Limit, Verdict }

internal enum Form { Line, Box, TextLeft, TextCenter }

/// <param name="At">A line's points as x, y, x, y; a box's left, top, width and height; a text's anchor on its baseline.</param>
internal sealed record Shape(Form Form, Ink Ink, double[] At, string? Text = null);

/// <summary>A picture that does not depend on what shows it. Its text is about <see cref="TextSize"/> units high.</summary>
/// <param name="Left">Where time begins.</param>
/// <param name="Right">Where it ends.</param>
internal sealed record Drawing(double Width, double Height, double Left, double Right, List<Shape> Shapes)
{
    public const double TextSize = 12;

    /// <summary>Generous for the fonts in use, since text is laid out without them.</summary>
    public const double LetterWidth = 6.7;
}
