namespace Telemetry.Formats;

/// <summary>Reads a YAML or JSON mapping of setting names to values.</summary>
internal static class SettingsFile
{
    public static Dictionary<string, string> Read(string path, IReadOnlyList<string> known)
    {
        var problems = new Problems(path);
        var documents = YamlTree.ReadFile(problems) ?? [];
        var keys = documents is [var top, ..] ? new Field("the file", top, problems).Keys("the settings", known) : null;
        var settings = known.Where(name => keys?[name] is not null).ToDictionary(name => name, name => keys![name]!.Text() ?? "");
        return problems.Found.Any() ? throw new SigtelException($"The settings cannot be used:\n{string.Join('\n', problems.Found)}") : settings;
    }
}
