using Telemetry.Formats.YamlReading;

namespace Telemetry.Formats.Territories;

/// <summary>Either a railroad, or everything that is wrong with its files.</summary>
internal sealed record LoadedTerritories(Railroad? Railroad, IReadOnlyList<FileProblem> Problems)
{
    /// <summary>What had to be assumed in order to read the files, which the user must be told.</summary>
    public IReadOnlyList<string> Assumptions { get; init; } = [];

    public Railroad OrThrow() => Railroad ?? throw new SigtelException(
        $"The territory has {Words.Counted(Problems.Count, "error")}:\n{string.Join('\n', Problems)}");
}

/// <summary>Loads a territory file, or a folder of them.</summary>
internal static class TerritoryFiles
{
    public static LoadedTerritories Load(string path)
    {
        var files = Under(path);
        if (files.Count == 0) throw new SigtelException($"The folder {path} holds no .yaml or .yml file.");
        var read = new File[files.Count];
        try
        {
            if (files.Count < 8) read = [.. files.Select(ReadFile)];
            else Parallel.For(0, files.Count, index => read[index] = ReadFile(files[index]));
        }
        catch (AggregateException e) when (e.InnerException is SigtelException cause)
        {
            throw cause;
        }

        return Combine(read);
    }

    public static List<string> Under(string path) => Directory.Exists(path) ? [.. TextFile.Under(path).Where(IsTerritoryFile)] : [path];

    public static LoadedTerritories Parse(params IEnumerable<(string Name, string Yaml)> files) =>
        Combine([.. files.Select(file => Read(new Problems(file.Name), problems => YamlTree.Read(file.Yaml, problems)))]);

    /// <summary>From the <see cref="Territory.Source"/> of one that was loaded before.</summary>
    public static LoadedTerritories Load(params IEnumerable<(string Name, byte[] Source)> files) =>
        Combine([.. files.Select(file => Read(file.Name, file.Source))]);

    private static bool IsTerritoryFile(string path) => Path.GetExtension(path).ToUpperInvariant() is ".YAML" or ".YML";

    private static File ReadFile(string path) => Read(path, TextFile.ReadBytes(path, Limits.YamlFileBytes));

    private static File Read(string name, byte[] source)
    {
        var file = Read(new Problems(name), problems => YamlTree.Read(source, problems));
        foreach (var read in file.Territories) read.Territory.Source = source;
        return file;
    }

    private static File Read(Problems problems, Func<Problems, List<Yaml>?> parse)
    {
        var documents = parse(problems);
        if (documents is []) problems.Add(1, "The file is empty.", "Begin it with 'territory: NAME' and 'sites:'.");
        var tops = (documents ?? [])
            .Select(document => new Field("the file", document, problems).Keys("a territory", TerritoryKeys.Territory));
        return new File(problems, [.. tops.OfType<Fields>().Select(TerritoryReader.Read)]);
    }

    private static LoadedTerritories Combine(File[] files)
    {
        Dictionary<string, string> territories = [], units = [];
        foreach (var (problems, read) in files)
        {
            foreach (var (territory, line, unitLines) in read.Where(entry => entry.Territory.Name.Length > 0))
            {
                if (!territories.TryAdd(territory.Name, problems.File))
                {
                    problems.Add(line, $"The territory '{territory.Name}' is also defined in {territories[territory.Name]}.",
                        "Rename or remove one.");
                    continue;
                }

                foreach (var (unit, unitLine) in unitLines)
                {
                    if (unit.Length == 0 || units.TryAdd(unit, territory.Name)) continue;
                    problems.Add(unitLine, $"Unit {unit} also belongs to the territory '{units[unit]}'.",
                        "Keep it in one, or give one site another 'unit'.");
                }
            }
        }

        List<FileProblem> found = [.. files.SelectMany(file => file.Problems.Found)];
        var railroad = found.Count == 0
            ? new Railroad(files.SelectMany(file => file.Territories, (_, entry) => entry.Territory))
            : null;
        return new LoadedTerritories(railroad, found) { Assumptions = [.. files.SelectMany(file => file.Problems.Assumptions)] };
    }

    private sealed record File(Problems Problems, List<ReadTerritory> Territories);
}
