using System.IO.Enumeration;

namespace Telemetry.Model;

/// <summary>All the territories in force, and which of them each unit belongs to.</summary>
internal sealed class Railroad
{
    private readonly Dictionary<string, Territory> _byName;
    private readonly Dictionary<string, Territory> _byRecorder;

    public Railroad(IEnumerable<Territory> territories)
    {
        Territories = [.. territories.OrderBy(territory => territory.Name, StringComparer.Ordinal)];
        _byName = Territories.ToDictionary(territory => territory.Name);
        _byRecorder = Territories.SelectMany(territory => territory.Recorders, (territory, recorder) => (recorder.Unit, territory))
            .ToDictionary();
    }

    public IReadOnlyList<Territory> Territories { get; }

    public Territory? Named(string name) => _byName.GetValueOrDefault(name);

    public Territory? OfRecorder(string unit) => _byRecorder.GetValueOrDefault(unit);

    /// <summary>The first territory, by name, whose fleet takes in the unit.</summary>
    public Territory? OfLocomotive(string unit) => Territories.FirstOrDefault(territory =>
        territory.Fleet.Any(entry => entry.Units.Any(glob => FileSystemName.MatchesSimpleExpression(glob, unit, ignoreCase: false))));
}
