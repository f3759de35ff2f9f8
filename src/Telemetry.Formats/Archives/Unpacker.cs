using System.Formats.Tar;
using System.IO.Compression;

namespace Telemetry.Formats.Archives;

/// <summary>Where a log was found, which decides what becomes of it if it is no log.</summary>
internal enum Origin { Named, Folder, Sheet }

/// <summary>Takes the logs out of one gzip, zip or tar file, or workbook, within the limits on what it may expand to.</summary>
internal sealed class Unpacker(LogFile outer, Spool spool)
{
    private static readonly uint[] CrcTable = [.. Enumerable.Range(0, 256).Select(value =>
        Enumerable.Range(0, 8).Aggregate((uint)value, (crc, _) => (crc >> 1) ^ ((crc & 1) * 0xEDB88320)))];

    private readonly List<(LogFile, Origin)> _found = [];
    private readonly byte[] _buffer = new byte[64 * 1024];
    private long _room = Math.Max(Limits.ExpansionFloorBytes, outer.Length * Limits.Expansion);
    private int _members;

    // By default, a gzip file that was cut short reads as a shorter one.
    static Unpacker() => AppContext.SetSwitch("System.IO.Compression.UseStrictValidation", true);

    public List<(LogFile File, Origin Origin)> Unpack(Origin origin)
    {
        Add(outer, origin, depth: 0);
        return _found.Count > 0 ? _found : throw Refuse(outer, "it holds no files");
    }

    private static SigtelException Refuse(LogFile file, string why, Exception? cause = null) =>
        new($"Cannot read {file.Name}: {why}.", cause);

    private void Add(LogFile file, Origin origin, int depth)
    {
        var packing = Packings.Of(file);
        if (packing == Packing.None)
        {
            _found.Add((file, origin));
            return;
        }

        if (depth == Limits.ArchiveNesting) throw Refuse(outer, $"its archives are nested more than {Limits.ArchiveNesting} deep");
        try
        {
            using var packed = file.Open();
            if (packing == Packing.Gzip) AddGzip(file, packed, origin, depth + 1);
            else if (packing == Packing.Tar) AddTar(file, packed, depth + 1);
            else AddZip(file, packed, depth + 1);
        }
        catch (Exception e) when (e is InvalidDataException or EndOfStreamException or FormatException or OverflowException
            or NotSupportedException or ArgumentException or InvalidOperationException)
        {
            throw Refuse(file, $"it is damaged or cut short ({e.Message.TrimEnd('.')})", e);
        }
    }

    private void AddGzip(LogFile file, Stream packed, Origin origin, int depth)
    {
        using var gzip = new GZipStream(packed, CompressionMode.Decompress);
        var name = file.FileName.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? file.FileName[..^3] : file.FileName;
        Add(spool.Keep(file.Name, name, to => Copy(gzip, to)), origin, depth);
    }

    private void AddTar(LogFile file, Stream packed, int depth)
    {
        using var tar = new TarReader(packed);
        List<LogFile> members = [];
        while (tar.GetNextEntry() is { } entry)
        {
            if (entry.EntryType is not (TarEntryType.RegularFile or TarEntryType.V7RegularFile) || !Takes(entry.Name)) continue;
            members.Add(Keep(file, entry.Name, to => Copy(entry.DataStream ?? Stream.Null, to)));
            if (members[^1].Length != entry.Length) throw new InvalidDataException($"{TextFile.Quote(entry.Name)} is not whole");
        }

        AddMembers(members, depth);
    }

    private void AddZip(LogFile file, Stream packed, int depth)
    {
        using var zip = new ZipArchive(packed, ZipArchiveMode.Read, leaveOpen: true);
        if (zip.Entries.Any(entry => entry.IsEncrypted)) throw Refuse(file, "it has a password; unpack it first");
        if (zip.GetEntry("[Content_Types].xml") is null)
        {
            AddMembers(
                [.. zip.Entries.Where(entry => Takes(entry.FullName)).Select(entry => Keep(file, entry.FullName, to => Copy(entry, to)))],
                depth);
            return;
        }

        // The workbook's reader holds its text in memory and checks no sums, so it is given only what has been measured and checked.
        if (zip.Entries.Sum(entry => (double)entry.Length) > Limits.WorkbookBytes)
            throw Refuse(file, $"the workbook unpacks to more than {Limits.WorkbookBytes >> 20} MiB; save its sheets as CSV");
        foreach (var entry in zip.Entries) Copy(entry, Stream.Null);
        _found.AddRange(Workbook.Sheets(file, spool, Spend).Select(sheet => (sheet, Origin.Sheet)));
    }

    private void AddMembers(List<LogFile> members, int depth)
    {
        foreach (var member in members.OrderBy(member => member.Name, StringComparer.Ordinal)) Add(member, Origin.Folder, depth);
    }

    /// <summary>A member's name is only ever shown: nothing is written under it.</summary>
    private LogFile Keep(LogFile archive, string path, Action<Stream> write) =>
        spool.Keep($"{archive.Name}/{TextFile.Printable(path)}", path[(path.AsSpan().LastIndexOfAny('/', '\\') + 1)..], write);

    /// <summary>Folders and hidden files are left out, as they are on disk.</summary>
    private bool Takes(string path) => ++_members > Limits.ArchiveMembers
        ? throw Refuse(outer, $"it holds more than {Words.Counted(Limits.ArchiveMembers, "file")}")
        : !path.Split('/', '\\').Any(part => part is ['.', not '.', ..] or "__MACOSX") && path is not [.., '/' or '\\'];

    private void Copy(ZipArchiveEntry entry, Stream to)
    {
        using var from = entry.Open();
        var crc = uint.MaxValue;
        Copy(from, to, count =>
        {
            foreach (var next in _buffer.AsSpan(0, count)) crc = CrcTable[(byte)(crc ^ next)] ^ (crc >> 8);
        });
        if (~crc != entry.Crc32) throw new InvalidDataException($"{TextFile.Quote(entry.FullName)} fails its checksum");
    }

    private void Copy(Stream from, Stream to, Action<int>? check = null)
    {
        for (int count; (count = from.Read(_buffer)) > 0;)
        {
            Spend(count);
            check?.Invoke(count);
            to.Write(_buffer, 0, count);
        }
    }

    private void Spend(int bytes)
    {
        if ((_room -= bytes) < 0)
            throw Refuse(outer, $"it expands to more than {Limits.Expansion} times its size; if it is a log, unpack it first");
    }
}
