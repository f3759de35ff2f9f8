using System.Text.RegularExpressions;

namespace Telemetry.Tests;

public sealed partial class ProductTests
{
    [Theory]
    [InlineData("sigtel ana", "analyze")]
    [InlineData("sigtel analyze log.csv --fa", "--fail-on")]
    [InlineData("sigtel analyze log.csv --format j", "jsonl")]
    [InlineData("sigtel analyze sam", "")]
    public void Bash_completes_commands_options_and_choices_and_leaves_paths_to_the_shell(string line, string completions)
    {
        const string Script = """
            PATH=$PWD/bin:$PATH
            source <(sigtel completion bash)
            COMP_LINE=$0 COMP_POINT=${#0} COMP_WORDS=($0)
            COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
            _sigtel
            echo "${COMPREPLY[*]}"
            """;
        Assert.Equal(completions, Tools.Run("bash", ["-c", Script, line]).Expect(0).Output.Trim());
    }

    [Fact]
    public void The_manual_names_every_command_and_no_option_that_does_not_exist_and_its_links_lead_somewhere()
    {
        var commands = Sigtel.Run("[suggest:7]", "sigtel ").Lines.Where(word => char.IsLetter(word[0])).ToList();
        var options = commands.ToDictionary(command => command, command => Sigtel.Run(command, "--help").Output);
        string[] pages = [Repo.At("README.md"), .. Directory.GetFiles(Repo.At("docs"), "*.md")];

        Assert.All(commands, command => Assert.Contains($"| `{command}", File.ReadAllText(Repo.At("docs/commands.md"))));
        foreach (var (page, text) in pages.Select(page => (page, File.ReadAllText(page))))
        {
            foreach (var example in Example().Matches(text).Where(example => options.ContainsKey(example.Groups[1].Value)))
                Assert.All(example.Groups[2].Captures, option => Assert.Contains($"{option} ", options[example.Groups[1].Value]));
            Assert.All(
                Link().Matches(text), link => Assert.True(Path.Exists(Path.Join(page, "..", link.Groups[1].Value)), $"{page}: {link}"));
        }
    }

    [GeneratedRegex(@"sigtel ([a-z]+)(?:[^\n`#|]*?(--[a-z-]+))*")]
    private static partial Regex Example();

    [GeneratedRegex(@"\]\((?!https?:|#)([^)#]+)")]
    private static partial Regex Link();
}
