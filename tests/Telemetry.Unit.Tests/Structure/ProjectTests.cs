using System.Text.RegularExpressions;
using System.Xml.Linq;
using Telemetry.Detection;

namespace Telemetry.Tests;

public sealed partial class ProjectTests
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

    private static string NameOf(string project) => Path.GetFileNameWithoutExtension(project)["Telemetry.".Length..];

    [GeneratedRegex(
        @"\b(File|Directory|Console|Thread|Task|Parallel|TimeProvider|Stopwatch|Environment)\.[A-Z]|\b(HttpClient|Socket|FileStream)\b")]
    private static partial Regex Outside();
}
