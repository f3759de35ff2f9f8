using System.ComponentModel;
using System.Diagnostics;
using System.Formats.Tar;
using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace Telemetry.Storage.Embedded;

/// <summary>Finds embedded ClickHouse: where SIGTEL_CHDB says, else in the user's cache, fetching it there on first need.</summary>
internal static class ChdbLibrary
{
    private const string Variable = "SIGTEL_CHDB";
    private const string Release = "26.7.3-stable.1";
    private const string Package = $"@chdb/lib-linux-x64-gnu@{Release}";
    private const string Sha512 = "XP97mMqnc5tZpKQywR8N7cLTsHNiTmHr30pC5mzo3jWmukjKn2IBa60c2B/gWUNcuFjOMjWoorQICCqBVj5wpw==";
    private const string FileName = "libchdb.so";
    private const string Offline = $"To work offline, take {FileName} from the npm package {Package} and name it in {Variable}.";

    private static readonly Lock Loading = new();
    private static nint _handle;

    public static nint Load(Action<string> say)
    {
        lock (Loading)
        {
            if (_handle != 0) return _handle;
            var path = Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } named ? named : Cached(say);
            if (!NativeLibrary.TryLoad(Path.GetFullPath(path), out var handle)
                || !NativeLibrary.TryGetExport(handle, "chdb_classify_query_n", out _))
            {
                throw new SigtelException($"Cannot load {path} as chDB 26.7 or later for this machine. {Offline}");
            }

            _handle = handle;
            NativeLibrary.SetDllImportResolver(typeof(Chdb).Assembly, (name, _, _) => name == Chdb.Library ? _handle : 0);

            // Its handlers would take over the signals that .NET needs for null references and shutdown.
            Chdb.SetSignalHandlersEnabled(0);
            return _handle;
        }
    }

    /// <summary>Unpacks the library from its package, unless the package is not the one that this release was tested with.</summary>
    public static void Install(string archivePath, string path)
    {
        using var archive = File.OpenRead(archivePath);
        if (Convert.ToBase64String(SHA512.HashData(archive)) != Sha512)
            throw new SigtelException($"The download of {Package} does not have the expected SHA-512, so it was not used.");

        archive.Position = 0;
        using var tar = new TarReader(new GZipStream(archive, CompressionMode.Decompress));
        while (tar.GetNextEntry() is { } entry)
        {
            if (entry.Name != $"package/{FileName}") continue;
            entry.ExtractToFile($"{archivePath}.so", overwrite: true);
            // A rename is atomic: another process sees the whole library or none.
            File.Move($"{archivePath}.so", path, overwrite: true);
        }
    }

    private static string Cached(Action<string> say)
    {
        if (!OperatingSystem.IsLinux() || RuntimeInformation.ProcessArchitecture != Architecture.X64)
        {
            throw new SigtelException(
                $"Embedded ClickHouse is fetched only on Linux x64. Name a chDB 26.7 library for this machine in {Variable}.");
        }

        var cache = Environment.GetEnvironmentVariable("XDG_CACHE_HOME") is { Length: > 0 } xdg
            ? xdg
            : Path.Join(
                Environment.GetFolderPath(Environment.SpecialFolder.UserProfile, Environment.SpecialFolderOption.DoNotVerify), ".cache");
        var path = Path.Join(cache, "sigtel", $"chdb-{Release}", FileName);
        if (File.Exists(path)) return path;

        say($"Fetching embedded ClickHouse {Release} (178 MB, once) into {Path.GetDirectoryName(path)}");
        var scratch = Directory.CreateDirectory($"{path}.{Path.GetRandomFileName()}");
        try
        {
            Fetch(scratch.FullName);
            Install(scratch.GetFiles("*.tgz").Single().FullName, path);
            return path;
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    /// <summary>npm does the fetching, as it knows the site's mirror and proxy.</summary>
    private static void Fetch(string folder)
    {
        var start = new ProcessStartInfo("npm", ["pack", Package, "--loglevel=error"])
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        try
        {
            using var npm = Process.Start(start)!;
            npm.BeginOutputReadLine();
            var errors = npm.StandardError.ReadToEnd();
            npm.WaitForExit();
            if (npm.ExitCode != 0) throw new SigtelException($"npm could not fetch {Package}:\n{errors.Trim()}\n{Offline}");
        }
        catch (Win32Exception e)
        {
            throw new SigtelException($"Fetching embedded ClickHouse needs npm, which is not installed. {Offline}", e);
        }
    }
}
