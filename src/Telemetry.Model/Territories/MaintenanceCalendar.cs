namespace Telemetry.Model.Territories;

/// <summary>The whole railroad's maintenance windows.</summary>
internal sealed class MaintenanceCalendar(IEnumerable<MaintenanceWindow> windows)
{
    private readonly Dictionary<string, MaintenanceSchedule> _schedules =
        windows.GroupBy(window => window.Territory).ToDictionary(own => own.Key, own => new MaintenanceSchedule(own));

    public MaintenanceSchedule Of(Territory territory) => _schedules.GetValueOrDefault(territory.Name, MaintenanceSchedule.None);
}
