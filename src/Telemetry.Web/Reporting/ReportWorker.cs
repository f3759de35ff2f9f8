using Telemetry.Reports;
using Telemetry.Reports.Filing;
using Telemetry.Reports.Incidents;
using Telemetry.Storage;
using Telemetry.Storage.Reports;
using Telemetry.Streaming.Live;
using Telemetry.Streaming.Ownership;
using Telemetry.Streaming.Runtime;

namespace Telemetry.Web.Reporting;

/// <summary>Drafts reports unasked, and keeps count of those that are owed.</summary>
internal sealed class ReportWorker
{
    private static readonly TimeSpan Often = TimeSpan.FromSeconds(5);

    private readonly LiveContext _context;
    private readonly LiveService _service;
    private readonly Store _store;
    private readonly TerritoryArchive _archive;
    private readonly Drafter _drafter;
    private (DateOnly, Reminders)? _said;

    public ReportWorker(LiveContext context, LiveService service, Store store)
    {
        (_context, _service, _store) = (context, service, store);
        _archive = new TerritoryArchive(store, context.Clock);
        Repository = new ReportRepository(store, (name, time, cancel) => _archive.FindAsync(name, time, service.Railroad, cancel));

        // What was just found was judged under the territory in force, which need not be read back.
        _drafter = new Drafter(
            store,
            async (name, time, cancel) =>
                service.Railroad.Named(name) is { } present ? (present, null) : await _archive.FindAsync(name, time, null, cancel),
            context.Clock);
        context.Instruments.Gauge(
            "sigtel.reports.owed", "False-proceed reports that are open, due soon or overdue, and calls owed.", "state", () =>
            [("open", Reminders.Open), ("due-soon", Reminders.DueSoon), ("overdue", Reminders.Overdue),
                ("call-owed", Reminders.CallsOwed)]);
    }

    public ReportRepository Repository { get; }

    public Reminders Reminders { get; private set; } = new(0, 0, 0, 0);

    public async Task RunAsync(CancellationToken stop)
    {
        using var tick = new PeriodicTimer(Often, _context.Clock);
        for (var warnings = new Warnings(_context); ; await tick.WaitForNextTickAsync(stop))
        {
            try
            {
                await _drafter.DraftAsync(stop);
                await RemindAsync(stop);
            }
            catch (Exception e) when (e is SigtelException or IOException or UnauthorizedAccessException)
            {
                warnings.Warn($"Reports cannot be drafted for now. {e.Message}");
            }
        }
    }

    public async Task RemindAsync(CancellationToken cancel)
    {
        var today = Zone.LatestDate(_service.Railroad, _context.Now);
        var owed = Reminders = await new StoredReports(_store).RemindersAsync(today, cancel);
        if (_said == (_said = (today, owed with { Open = 0 })) || owed.DueSoon + owed.Overdue + owed.CallsOwed == 0) return;
        _context.Log.Warning(
            $"False-proceed reports: {owed.Overdue} overdue, {owed.DueSoon} due within five days, "
                + $"and {owed.CallsOwed} with a call to the FRA owed.");
    }
}
