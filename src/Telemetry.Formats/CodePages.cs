using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Unicode;

namespace Telemetry.Formats;

/// <summary>Text that is not UTF-8. Its bytes do not say which code page it is in, so whoever assumes one must tell the user.</summary>
internal static class CodePages
{
    /// <summary>By a name such as windows-1251, cp932 or 850.</summary>
    public static Encoding? Named(string name)
    {
        var digits = name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? name[2..] : name;
        try
        {
            return int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var page)
                ? page == 0 ? null : CodePagesEncodingProvider.Instance.GetEncoding(page) ?? Encoding.GetEncoding(page)
                : CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        }
        catch (Exception e) when (e is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    public static string Assumed(string where, string line) => $"{where}: this line is not UTF-8, and is read as Windows-1252: "
        + $"{TextFile.Quote(line.Trim())}. If that is wrong, save the file as UTF-8.";

    /// <summary>Reads what is UTF-8 as that, and every other byte as Windows-1252.</summary>
    public static string Decode(ReadOnlySpan<byte> text)
    {
        if (Utf8.IsValid(text)) return Encoding.UTF8.GetString(text);
        var (letters, length) = (new char[text.Length], 0);
        while (true)
        {
            var status = Utf8.ToUtf16(text, letters.AsSpan(length), out var read, out var written, replaceInvalidSequences: false);
            length += written;
            if (status == OperationStatus.Done) return new string(letters, 0, length);
            length += CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetChars(text.Slice(read, 1), letters.AsSpan(length));
            text = text[(read + 1)..];
        }
    }
}
