using System.Text.RegularExpressions;

namespace Telemetry.Tests;

public sealed partial class GuideTests
{
    /// <summary>Each line after "$ " is run by a shell, and must print the lines that the guide shows under it.</summary>
    [Fact]
    public void The_guides_commands_print_what_it_shows()
    {
        using var scratch = new Scratch();
        foreach (var folder in new[] { "bin", "samples" }) Directory.CreateSymbolicLink(scratch[folder], Repo.At(folder));
        var commands = Command().Matches(File.ReadAllText(Repo.At("docs/first-finding.md")));

        Assert.True(commands.Count >= 5);
        foreach (Match command in commands)
        {
            var start = Sigtel.StartInfo(["-c", command.Groups["line"].Value]);
            (start.FileName, start.WorkingDirectory) = ("sh", scratch.Folder);
            var shown = command.Groups["shown"].Captures.Select(line => Squeezed(line.Value)).ToList();
            var run = Sigtel.Run(start).Expect(shown.Exists(line => line.StartsWith("error:", StringComparison.Ordinal)) ? 2 : 0);
            Assert.All(shown, line => Assert.Contains(line, Squeezed(run.Errors + run.Output), StringComparison.Ordinal));
        }
    }

    private static string Squeezed(string text) => string.Join(' ', text.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries));

    [GeneratedRegex(@"^\$ (?<line>.+)\n((?<shown>[^$`\n].*)\n)*", RegexOptions.Multiline)]
    private static partial Regex Command();
}
