using System.Reflection;
using System.Text.RegularExpressions;

namespace Telemetry.Tests;

/// <summary>The build holds each namespace to its folder, so a cycle of namespaces is a cycle of folders.</summary>
public sealed partial class FolderTests
{
    public static TheoryData<string> Projects =>
        [.. Directory.GetDirectories(Repo.At("src")).Select(folder => Path.GetFileName(folder)).Order()];

    [Theory]
    [MemberData(nameof(Projects))]
    public void No_folders_depend_on_each_other(string project)
    {
        var uses = Compiled(project).Concat(Imported(project)).Where(use => use.From != use.To);

        var cycle = Cycle(uses);
        Assert.True(cycle.Count == 0, $"These folders depend on each other:\n{string.Join('\n', cycle)}");
    }

    [Fact]
    public void A_cycle_through_several_folders_is_named_without_what_only_leads_to_it()
    {
        Use[] uses = [new("top", "a", ""), new("a", "leaf", ""), new("a", "b", ""), new("b", "c", ""), new("c", "a", "")];

        Assert.Equal(["a", "b", "c"], Cycle(uses).Select(use => use.From));
        Assert.Empty(Cycle(uses[..^1]));
    }

    [Fact]
    public void A_use_that_needs_no_import_is_seen() => Assert.Contains(
        new Use("Telemetry.Model.Events", "Telemetry.Model", "NameTable uses SigtelException"), Compiled("Telemetry.Model"));

    private static IEnumerable<Use> Compiled(string project)
    {
        var assembly = Assembly.Load(project == "Telemetry.Cli" ? "sigtel" : project);

        // Top-level statements are in no namespace, and stand in the project's root.
        string? FolderOf(Type type) =>
            type.Assembly != assembly || type.IsGenericParameter ? null
            : Outermost(type).FullName == "Program" ? project
            : type.Namespace?.StartsWith(project, StringComparison.Ordinal) == true ? type.Namespace : null;

        return from type in assembly.GetTypes()
               where FolderOf(type) is not null
               from used in TypeUses.Of(type).Distinct()
               where FolderOf(used) is not null
               select new Use(FolderOf(type)!, FolderOf(used)!, $"{Outermost(type).Name} uses {Outermost(used).Name}");
    }

    /// <summary>A constant leaves no trace in compiled code, but its import does in the source.</summary>
    private static IEnumerable<Use> Imported(string project) =>
        from file in Directory.GetFiles(Repo.At($"src/{project}"), "*.cs", SearchOption.AllDirectories)
        let folder = Path.GetRelativePath(Repo.At("src"), Path.GetDirectoryName(file)!).Replace(Path.DirectorySeparatorChar, '.')
        from import in Import().Matches(File.ReadAllText(file))
        select new Use(folder, import.Groups[1].Value, $"{Path.GetFileName(file)} imports it");

    private static Type Outermost(Type type) => type.DeclaringType is { } outer ? Outermost(outer) : type;

    /// <returns>The steps of one cycle, or none.</returns>
    private static List<Use> Cycle(IEnumerable<Use> uses)
    {
        var leaving = uses.DistinctBy(use => (use.From, use.To)).ToLookup(use => use.From);
        HashSet<string> visited = [];

        List<Use>? Search(string folder, List<Use> path) =>
            path.FindIndex(use => use.From == folder) is >= 0 and var start ? path[start..]
            : visited.Add(folder) ? leaving[folder].Select(use => Search(use.To, [.. path, use])).FirstOrDefault(found => found is not null)
            : null;

        return leaving.Select(folder => Search(folder.Key, [])).FirstOrDefault(found => found is not null) ?? [];
    }

    [GeneratedRegex(@"^using (Telemetry[\w.]+);", RegexOptions.Multiline)]
    private static partial Regex Import();

    private sealed record Use(string From, string To, string Why)
    {
        public override string ToString() => $"{From} -> {To}: {Why}";
    }
}
