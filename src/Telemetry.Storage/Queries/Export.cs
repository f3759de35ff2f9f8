namespace Telemetry.Storage.Queries;

internal enum ExportView { Findings, Events, RouteReleases, SwitchThrows, Actions, TrainMovements }

internal enum ExportFormat { Csv, Arrow, Parquet }

/// <summary>A view's rows as a file, written as they are read.</summary>
internal static class Export
{
    /// <param name="units">The recorders of the scope's site, as events name no site.</param>
    public static async Task WriteAsync(
        Store store, ExportView view, FindingFilter filter, string[]? units, ExportFormat format, Stream output, CancellationToken cancel)
    {
        var where = view switch
        {
            ExportView.Findings => filter.Where,
            ExportView.Events => (filter.Scope with { Site = null }).On("time").And("units", units, "unit IN {units:Array(String)}"),
            ExportView.TrainMovements => filter.Scope.On("entered"),
            _ => filter.Scope.On("time"),
        };

        // Sorting all of the events would need them in memory.
        var order = view switch { ExportView.Findings => "ORDER BY start, id", ExportView.Actions => "ORDER BY time", _ => "" };
        var sql = where.In($"SELECT * FROM {view.Word().Replace('-', '_')} WHERE {where} {order}");
        await using var safe = new SpreadsheetSafeStream(output);
        await store.ClickHouse.StreamAsync(
            sql, format == ExportFormat.Csv ? "CSVWithNames" : format.ToString(), format == ExportFormat.Csv ? safe : output, cancel);
    }
}
