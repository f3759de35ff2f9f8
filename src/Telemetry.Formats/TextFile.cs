using System.Text;

namespace Telemetry.Formats;

/// <summary>The one place where a user's file is opened and turned into UTF-8.</summary>
internal static class TextFile
{
    public static FileStream Open(string path)
    {
        try
        {
            return new FileStream(
                path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, 0, FileOptions.SequentialScan);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var why = e is FileNotFoundException or DirectoryNotFoundException or ArgumentException ? "there is no such file or folder"
                : e is UnauthorizedAccessException ? "permission denied"
                : e.Message.TrimEnd('.');
            throw new SigtelException($"Cannot read {path}: {why}.", e);
        }
    }

    /// <summary>Drops a byte-order mark and transcodes UTF-16 or UTF-32. The result leaves the seekable source open.</summary>
    /// <param name="unmarked">The encoding of text that has no mark, if not UTF-8.</param>
    public static Stream AsUtf8(Stream source, Encoding? unmarked = null)
    {
        Span<byte> head = stackalloc byte[4];
        head = head[..source.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)];
        var (encoding, mark) = head switch
        {
            [0xEF, 0xBB, 0xBF, ..] => (null, 3),
            [0xFF, 0xFE, 0, 0] => (Encoding.UTF32, 4),
            [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
            [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
            _ when unmarked is not null => (unmarked is UTF8Encoding ? null : unmarked, 0),
            [not 0, 0, not 0, 0] => (Encoding.Unicode, 0),
            [0, not 0, 0, not 0] => (Encoding.BigEndianUnicode, 0),
            _ => ((Encoding?)null, 0),
        };
        source.Position = mark;
        return encoding is null ? source : Encoding.CreateTranscodingStream(source, encoding, Encoding.UTF8, leaveOpen: true);
    }

    public static byte[] ReadAll(string path, int mostBytes) => AsUtf8(ReadBytes(path, mostBytes));

    /// <summary>Just as they are in the file.</summary>
    public static byte[] ReadBytes(string path, int mostBytes)
    {
        using var source = Open(path);
        using var raw = new MemoryStream();
        Span<byte> buffer = stackalloc byte[16 * 1024];
        for (int count; raw.Length <= mostBytes && (count = source.Read(buffer)) > 0;) raw.Write(buffer[..count]);
        return raw.Length <= mostBytes
            ? raw.ToArray()
            : throw new SigtelException($"{path} is over {mostBytes >> 20} MB, the limit for such a file. Is it a log?");
    }

    public static byte[] AsUtf8(byte[] raw)
    {
        var text = AsUtf8(new MemoryStream(raw));
        if (text is MemoryStream { Position: 0 }) return raw;
        using var decoded = new MemoryStream(raw.Length);
        text.CopyTo(decoded);
        return decoded.ToArray();
    }

    /// <summary>The files under a folder, in a fixed order. Hidden files and folders are left out.</summary>
    public static IEnumerable<string> Under(string folder)
    {
        var options = new EnumerationOptions { RecurseSubdirectories = true, IgnoreInaccessible = false, MaxRecursionDepth = 32 };
        return Directory.EnumerateFiles(folder, "*", options).Order(StringComparer.Ordinal);
    }

    /// <summary>Users' bytes as they can safely be shown in a message.</summary>
    public static string Quote(ReadOnlySpan<byte> text) => Quote(Encoding.UTF8.GetString(text[..Math.Min(text.Length, 400)]));

    public static string Quote(string text) => $"'{Printable(text[..Math.Min(text.Length, 60)])}{(text.Length > 60 ? "..." : "")}'";

    /// <summary>With nothing that a terminal would obey, or that would end a line.</summary>
    public static string Printable(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) || letter is '\u2028' or '\u2029' or >= '\uFFFE' ? '\uFFFD' : letter));
}
