using Telemetry.Reports.Diagrams;

namespace Telemetry.Reports.Documents;

/// <summary>What a document says, apart from how HTML or PDF shows it.</summary>
/// <param name="Footer">For every page.</param>
internal sealed record Document(string Title, string Subtitle, string Footer, IReadOnlyList<Block> Blocks);

/// <param name="Value">Null leaves room to write.</param>
internal sealed record Fact(string Label, string? Value);

internal abstract record Block
{
    public sealed record Heading(string Text) : Block;

    public sealed record Paragraph(string Text, bool Small = false) : Block;

    /// <summary>Something that the reader must not miss.</summary>
    public sealed record Callout(string Text) : Block;

    public sealed record Facts(IReadOnlyList<Fact> Rows) : Block;

    /// <param name="Columns">Each with its share of the width.</param>
    public sealed record Table(
        IReadOnlyList<(string Name, double Share)> Columns, IReadOnlyList<(string[] Cells, bool Strong)> Rows) : Block;

    public sealed record Figure(Drawing Drawing, string Caption) : Block;
}
