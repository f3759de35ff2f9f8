namespace Telemetry.Formats;

/// <summary>One error in a territory file.</summary>
internal sealed record FileProblem(string File, int Line, string Error, string Remedy)
{
    public override string ToString() => $"{File}:{Line}: {Error} {Remedy}";
}

/// <summary>Gathers every error of one file, so that its author can mend them all in one go.</summary>
internal sealed class Problems(string file)
{
    private readonly List<FileProblem> _found = [];

    public string File { get; } = file;

    public IEnumerable<FileProblem> Found => _found.Distinct().OrderBy(problem => problem.Line);

    /// <summary>What had to be assumed in order to read the file.</summary>
    public List<string> Assumptions { get; } = [];

    public void Add(int line, string error, string remedy) => _found.Add(new FileProblem(File, line, error, remedy));

    /// <summary>Suggests the likely spelling, or else lists the choices.</summary>
    public static string Choose(string given, IEnumerable<string> choices, string ifNone = "Remove it.")
    {
        var all = choices.ToList();
        if (all.Count == 0) return ifNone;
        return Nearest(given, all) is { } near
            ? $"Did you mean '{near}'?"
            : $"Use one of: {string.Join(", ", all.Take(16))}{(all.Count > 16 ? ", ..." : ".")}";
    }

    public static string? Nearest(string given, IEnumerable<string> choices) =>
        choices.Where(choice => Distance(given, choice) <= Math.Min(2, given.Length / 3)).MinBy(choice => Distance(given, choice));

    private static int Distance(string a, string b)
    {
        if (Math.Abs(a.Length - b.Length) > 2) return int.MaxValue;
        var row = Enumerable.Range(0, b.Length + 1).ToArray();
        for (var i = 0; i < a.Length; i++)
        {
            var diagonal = row[0]++;
            for (var j = 1; j <= b.Length; j++)
            {
                var swap = diagonal + (char.ToUpperInvariant(a[i]) == char.ToUpperInvariant(b[j - 1]) ? 0 : 1);
                (diagonal, row[j]) = (row[j], Math.Min(swap, Math.Min(row[j], row[j - 1]) + 1));
            }
        }

        return row[^1];
    }
}
