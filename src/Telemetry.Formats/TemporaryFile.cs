namespace Telemetry.Formats;

internal static class TemporaryFile
{
    /// <summary>A private scratch file that is gone once it is closed, or the process is killed.</summary>
    public static FileStream Create()
    {
        var path = Path.GetTempFileName();
        var options = OperatingSystem.IsWindows() ? FileOptions.DeleteOnClose : FileOptions.None;
        var file = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete, 64 * 1024, options);
        if (!OperatingSystem.IsWindows()) File.Delete(path);
        return file;
    }
}
