using System.Globalization;
using Telemetry.Storage.Connections;

namespace Telemetry.Storage.Embedded;

/// <summary>
/// The folder of an embedded store, held by one process. Its marker file repeats the schema's version, because merely starting
/// ClickHouse on a newer release's folder could rewrite it.
/// </summary>
internal sealed class StoreFolder : IDisposable
{
    public const string MarkerName = "sigtel-store-version";

    private readonly FileStream _marker;

    public StoreFolder(string folder, bool create)
    {
        Path = System.IO.Path.GetFullPath(folder);
        var marker = System.IO.Path.Join(Path, MarkerName);
        if (!File.Exists(marker)) Prepare(folder, create);
        try
        {
            _marker = new FileStream(marker, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException e) when (File.Exists(marker))
        {
            throw new SigtelException($"The store {folder} is in use by another process. An embedded store serves one at a time.", e);
        }

        try
        {
            using var reader = new StreamReader(_marker, leaveOpen: true);
            var text = reader.ReadToEnd().Trim();
            if (!int.TryParse(text.Length == 0 ? "0" : text, CultureInfo.InvariantCulture, out var version))
                throw new SigtelException($"The store {folder} is damaged: {MarkerName} should hold one number.");
            Migrations.RefuseNewer(Version = version);
        }
        catch
        {
            _marker.Dispose();
            throw;
        }
    }

    public string Path { get; }

    private int Version { get; }

    /// <summary>Called before migrating, so that an older release keeps off a store that is even partly migrated.</summary>
    public void MarkAsCurrent()
    {
        if (Version == Migrations.Latest) return;
        _marker.Position = 0;
        _marker.Write(System.Text.Encoding.ASCII.GetBytes(string.Create(CultureInfo.InvariantCulture, $"{Migrations.Latest}\n")));
        _marker.Flush(flushToDisk: true);
    }

    public void Dispose() => _marker.Dispose();

    private static void Prepare(string folder, bool create)
    {
        if (File.Exists(folder)) throw new SigtelException($"The store {folder} is a file. Name a folder.");
        if (!create) throw new SigtelException($"There is no store at {folder}. Make one with: sigtel analyze FILE --store {folder}");
        if (Directory.CreateDirectory(folder).EnumerateFileSystemInfos().Any(entry => entry.Name != "lost+found"))
            throw new SigtelException($"The folder {folder} holds other files and is not a store. Name a new or empty folder.");
    }
}
