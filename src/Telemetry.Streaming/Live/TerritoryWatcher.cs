using Telemetry.Formats.Territories;
using Telemetry.Streaming.Runtime;

namespace Telemetry.Streaming.Live;

/// <summary>
/// Keeps the territories in step with their files. It polls, because change notifications do not come from network mounts or
/// from the links that Kubernetes swaps.
/// </summary>
internal sealed class TerritoryWatcher(LiveContext context, string path)
{
    private string _loaded = Stamp(path);

    public Railroad Current { get; private set; } = Load(path, context);

    /// <summary>Why the files as they now stand are not in force; null if they are.</summary>
    public string? Fault { get; private set; }

    /// <param name="mayReload">A territory that changes is rebuilt from the store, and is not judged until then.</param>
    /// <param name="changing">Called before anyone else sees the new territories.</param>
    public async Task RunAsync(Func<bool> mayReload, Action<Railroad> changing, CancellationToken stop)
    {
        using var tick = new PeriodicTimer(TimeSpan.FromMilliseconds(500), context.Clock);
        for (var seen = _loaded; await tick.WaitForNextTickAsync(stop);)
        {
            // Files that are still being written are left until they have stood for a tick.
            if (seen != (seen = Stamp(path)) || seen == _loaded || !mayReload()) continue;
            _loaded = seen;
            try
            {
                var railroad = Load(path, context);
                changing(railroad);
                (Current, Fault) = (railroad, null);
                context.Log.Reloaded(railroad.Territories.Count, path);
            }
            catch (Exception e) when (e is SigtelException or IOException or UnauthorizedAccessException)
            {
                context.Log.CannotReload(Fault = e.Message);
            }
        }
    }

    /// <summary>Its names are taken in at once, so that no flood of other names can leave them without room.</summary>
    private static Railroad Load(string path, LiveContext context)
    {
        var loaded = TerritoryFiles.Load(path);
        foreach (var assumption in loaded.Assumptions) context.Log.Warning(assumption);
        var railroad = loaded.OrThrow();
        foreach (var name in railroad.Territories.SelectMany(territory => territory.Names)) context.Names.Intern(name);
        return railroad;
    }

    private static string Stamp(string path)
    {
        try
        {
            var files = TerritoryFiles.Under(path).Select(file => new FileInfo(file))
                .Select(file => file.ResolveLinkTarget(true) as FileInfo ?? file);
            return string.Join('\n', files.Select(file => (file.FullName, file.Length, file.LastWriteTimeUtc.Ticks)));
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return e.Message;
        }
    }
}
