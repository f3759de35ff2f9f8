using System.Security.Cryptography;
using System.Text;

namespace Telemetry.Model.Territories;

/// <summary>All the territories in force, and which of them each unit belongs to.</summary>
internal sealed class Railroad
{
    private readonly Dictionary<string, Territory> _byName;
    private readonly Dictionary<string, Territory> _byRecorder = [];
    private readonly List<FleetEntry> _fleet;
    private readonly List<string> _endsOfCabSignals;
    private readonly string _fleetFingerprint;

    public Railroad(IEnumerable<Territory> territories)
    {
        Territories = [.. territories.OrderBy(territory => territory.Name, StringComparer.Ordinal)];
        _byName = Territories.ToDictionary(territory => territory.Name);
        foreach (var territory in Territories)
        {
            foreach (var recorder in territory.Recorders) _byRecorder.Add(recorder.Unit, territory);
        }

        // A locomotive may run in any territory, so each is judged by every fleet.
        List<FleetEntry> fleet = [.. Territories.SelectMany(territory => territory.Fleet)];
        List<string> ends = fleet.Count == 0 ? [] : [.. Territories.SelectMany(territory => territory.Signals)
            .Where(signal => signal.EndsCabSignals).Select(signal => $"{signal.Site.Id}/{signal.Id}")];
        var fingerprint = fleet.Count == 0 ? "" : Convert.ToHexStringLower(
            SHA256.HashData(Encoding.UTF8.GetBytes(string.Join(' ', fleet.Select(entry => entry.Fingerprint).Concat(ends)))), 0, 8);
        (_fleet, _endsOfCabSignals, _fleetFingerprint) = (fleet, ends, fingerprint);
        foreach (var territory in Territories) Admit(territory);
    }

    public IReadOnlyList<Territory> Territories { get; }

    public Territory? Named(string name) => _byName.GetValueOrDefault(name);

    public Territory? OfRecorder(string unit) => _byRecorder.GetValueOrDefault(unit);

    /// <summary>Lets this railroad's locomotives run in a territory, which may be an earlier version of one of its own.</summary>
    public void Admit(Territory territory)
    {
        territory.Admit(_fleet, _fleetFingerprint);
        territory.EndsOfCabSignals = _endsOfCabSignals;
    }

    /// <summary>The first territory, by name, whose fleet takes in the unit.</summary>
    public Territory? OfLocomotive(string unit) =>
        Territories.FirstOrDefault(territory => territory.Fleet.Exists(entry => entry.Includes(unit)));
}
