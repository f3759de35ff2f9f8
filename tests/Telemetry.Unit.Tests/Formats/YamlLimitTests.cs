using Telemetry.Formats.Territories;

namespace Telemetry.Tests;

public sealed class YamlLimitTests
{
    [Fact]
    public void Aliases_cannot_multiply_long_text_or_deepen_nesting()
    {
        var wide = $"a: &a {new string('x', 1 << 20)}\nb: [{string.Join(", ", Enumerable.Repeat("*a", 100))}]";
        var deep = "a0: &a0 [x]\n" + string.Concat(Enumerable.Range(1, 100).Select(n => $"a{n}: &a{n} [*a{n - 1}]\n"));

        Assert.Contains("expands to more than", TerritoryFiles.Parse(("t", wide)).Problems[0].Error, StringComparison.Ordinal);
        Assert.Contains("nested more than", TerritoryFiles.Parse(("t", deep)).Problems[0].Error, StringComparison.Ordinal);
    }
}
