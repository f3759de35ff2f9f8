namespace Telemetry.Formats.YamlReading;

/// <summary>Reads a YAML or JSON mapping of setting names to values. A list becomes lines, and a client's settings name.key.</summary>
internal static class SettingsFile
{
    public static Dictionary<string, string> Read(string path, string[] known)
    {
        var problems = new Problems(path);
        var documents = YamlTree.ReadFile(problems, onlyUnicode: true) ?? [];
        var keys = documents is [var top, ..] ? new Field("the file", top, problems).Keys("the settings", known) : null;
        Dictionary<string, string> settings = [];
        foreach (var name in known)
        {
            if (keys?[name] is not { } value) continue;
            if (value.IsMapping && name.EndsWith("-client", StringComparison.Ordinal))
            {
                foreach (var (_, entry) in value.Entries()) settings[$"{name}.{entry.Name}"] = entry.Text() ?? "";
            }
            else
            {
                settings[name] = value.IsList ? string.Join('\n', value.Items().Select(item => item.Text())) : value.Text() ?? "";
            }
        }

        return problems.Found.Any()
            ? throw new SigtelException($"The settings cannot be used:\n{string.Join('\n', problems.Found)}")
            : settings;
    }
}
