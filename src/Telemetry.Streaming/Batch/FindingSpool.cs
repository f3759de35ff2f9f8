using System.Runtime.InteropServices;
using Telemetry.Model.Serialization;

namespace Telemetry.Streaming.Batch;

/// <summary>A run's findings, given back in order of start. A poor radio link can make millions, so they spill to disk.</summary>
internal sealed class FindingSpool(int inMemory) : IDisposable
{
    private readonly Lock _adding = new();
    private readonly SpillFile<byte> _file = new();
    private readonly List<(long Start, long End)> _runs = [];
    private readonly List<Finding> _held = [];

    public void Add(Finding finding)
    {
        lock (_adding)
        {
            if (_held.Count == inMemory) Spill();
            _held.Add(finding);
        }
    }

    /// <summary>Each finding once, even if two forms of its rule raised it far apart.</summary>
    public IEnumerable<Finding> InOrder()
    {
        _held.Sort(Finding.Compare);
        Finding? last = null;
        foreach (var finding in Runs.Merge(_runs.Select(Read).Append(_held), finding => finding, Finding.Compare))
        {
            if (last is null || Finding.Compare(last, finding) != 0) yield return last = finding;
        }
    }

    public void Dispose() => _file.Dispose();

    private void Spill()
    {
        var start = _file.Count;
        _held.Sort(Finding.Compare);
        foreach (var finding in _held)
        {
            var json = FindingJson.Serialize(finding);
            _file.Append(BitConverter.GetBytes(json.Length));
            _file.Append(json);
        }

        _runs.Add((start, _file.Count));
        _held.Clear();
    }

    private IEnumerable<Finding> Read((long Start, long End) run)
    {
        var length = new byte[sizeof(int)];
        for (var at = run.Start; at < run.End;)
        {
            _file.Read(at, length);
            var json = new byte[MemoryMarshal.Read<int>(length)];
            _file.Read(at + length.Length, json);
            at += length.Length + json.Length;
            yield return FindingJson.Parse(json);
        }
    }
}
