using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Telemetry.Formats.Events;

/// <summary>Which territory an event belongs to, by name id.</summary>
internal sealed class UnitDirectory(NameTable names, Railroad railroad)
{
    private readonly Dictionary<int, long> _unlisted = [];
    private Entry[] _entries = new Entry[256];

    /// <summary>Units that no territory lists, and how many events each had.</summary>
    public IReadOnlyDictionary<int, long> Unlisted => _unlisted;

    /// <param name="running">Where a locomotive says it is. A wayside unit stays in the territory that lists it.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int TerritoryOf(int unit, ReadOnlySpan<byte> running)
    {
        var entry = Lookup(unit);
        if (running.IsEmpty || entry.IsWayside) return entry.Territory;
        var name = names.Intern(running);
        return name > NameTable.Empty && Lookup(name).IsTerritory ? name : NameTable.Empty;
    }

    public void CountUnlisted(int unit) => CollectionsMarshal.GetValueRefOrAddDefault(_unlisted, unit, out _)++;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Entry Lookup(int name) => name < _entries.Length && _entries[name].Resolved ? _entries[name] : Resolve(name);

    private Entry Resolve(int name)
    {
        if (name >= _entries.Length) Array.Resize(ref _entries, name * 2);
        var wayside = railroad.OfRecorder(names[name]);
        var territory = wayside ?? railroad.OfLocomotive(names[name]);
        return _entries[name] =
            new Entry(names.Intern(territory?.Name ?? ""), true, wayside is not null, railroad.Named(names[name]) is not null);
    }

    private readonly record struct Entry(int Territory, bool Resolved, bool IsWayside, bool IsTerritory);
}
