using System.Text.RegularExpressions;
using System.Xml.Linq;
using Telemetry.Detection;

namespace Telemetry.Tests;

public sealed partial class ProductTests
{
    private static readonly Dictionary<string, string> MayUse = new()
    {
        ["Model"] = "",
        ["Formats"] = "Model",
        ["Detection"] = "Model",
        ["Storage"] = "Model",
        ["Drafting"] = "Model Detection",
        ["Inspections"] = "Model Formats Storage",
        ["Streaming"] = "Model Formats Detection Drafting Storage",
        ["Reports"] = "Model Detection Storage",
        ["Web"] = "Model Formats Detection Storage Inspections Streaming Reports",
        ["Simulation"] = "Model",
        ["Cli"] = "Model Formats Detection Storage Inspections Streaming Reports Web Simulation",
    };

    [Fact]
    public void Each_project_uses_only_those_that_it_may()
    {
        var projects = Directory.GetFiles(Repo.At("src"), "*.csproj", SearchOption.AllDirectories).ToDictionary(NameOf, XDocument.Load);

        Assert.Equal(MayUse.Keys.Order(), projects.Keys.Order());
        foreach (var (name, project) in projects)
        {
            var used = project.Descendants("ProjectReference").Select(reference => NameOf(reference.Attribute("Include")!.Value));
            Assert.Equal((name, ""), (name, string.Join(' ', used.Except(MayUse[name].Split(' ')))));
        }
    }

    [Fact]
    public void Detection_has_no_package_and_reaches_no_file_network_thread_or_console()
    {
        var references = typeof(Judge).Assembly.GetReferencedAssemblies().Select(assembly => assembly.Name!).ToList();
        var sources = Directory.GetFiles(Repo.At("src/Telemetry.Detection"), "*.cs", SearchOption.AllDirectories);

        Assert.Equal(["Telemetry.Model"], references.Where(name => !name.StartsWith("System.", StringComparison.Ordinal)));
        Assert.DoesNotContain(sources, source => Outside().IsMatch(File.ReadAllText(source)));
    }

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

    private static string NameOf(string project) => Path.GetFileNameWithoutExtension(project)["Telemetry.".Length..];

    [GeneratedRegex(
        @"\b(File|Directory|Console|Thread|Task|Parallel|TimeProvider|Stopwatch|Environment)\.[A-Z]|\b(HttpClient|Socket|FileStream)\b")]
    private static partial Regex Outside();

    [GeneratedRegex(@"sigtel ([a-z]+)(?:[^\n`#|]*?(--[a-z-]+))*")]
    private static partial Regex Example();

    [GeneratedRegex(@"\]\((?!https?:|#)([^)#]+)")]
    private static partial Regex Link();
}
