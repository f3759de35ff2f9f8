using System.Security.Cryptography;
using System.Text;

namespace Telemetry.Model.Territories;

/// <summary>A maintenance window as a file gives it.</summary>
internal sealed record PlannedWork(MaintenanceWindow Window, string Reason)
{
    /// <summary>Stores hold these ids, and know a window that is given again by its id, so the recipe can never change.</summary>
    public string Id => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(Identity)), 0, 16);

    private string Identity => $"{Window.Territory}\n{Window.Site}\n{Window.Subject}\n{Times.Iso(Window.Start)}\n{Times.Iso(Window.End)}";
}
