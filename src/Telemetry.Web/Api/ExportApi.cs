using Telemetry.Reports.Replay;
using Telemetry.Storage.Queries;
using Telemetry.Web.Access;
using Telemetry.Web.Http;
using Telemetry.Web.Routing;

namespace Telemetry.Web.Api;

internal sealed class ExportApi(Backing backing, CancellationToken stopping)
{
    /// <summary>An export can read the whole store, and must not crowd out judging.</summary>
    private const int MostAtOnce = 2;

    private static readonly Parameter<ExportView?> View = Parameter.Choice<ExportView>("view", "What to export.");
    private static readonly Parameter<ExportFormat?> Format = Parameter.Choice<ExportFormat>("format", "The default is csv.");
    private static readonly string[] MediaTypes = ["text/csv", "application/vnd.apache.arrow.file", "application/vnd.apache.parquet"];

    private int _running;

    public IEnumerable<Operation> Operations =>
    [
        new(HttpMethods.Get, "/api/v1/export/{view}", Role.Viewer,
            "A view as a file, streamed. Only findings go by more than place and time.", WriteAsync)
        {
            Parameters = [View, Format, .. Filters.OfFindings],
            Gives = MediaTypes,
        },
    ];

    private async Task WriteAsync(Call call)
    {
        var (view, format, filter) = (call.Get(View)!.Value, call.Get(Format) ?? ExportFormat.Csv, call.Findings());
        if (view != ExportView.Findings && Filters.OfFindings.Except(Filters.OfScope).FirstOrDefault(call.Has) is { } unused)
            throw Problem.In(unused.Name, "left out, as it applies only to findings");
        var units = view == ExportView.Events && filter.Scope.Site is { } site ? UnitsOf(filter.Scope.Territory, site) : null;
        using var cancel = CancellationTokenSource.CreateLinkedTokenSource(call.Cancel, stopping);
        try
        {
            if (Interlocked.Increment(ref _running) > MostAtOnce)
            {
                throw new Problem(
                    StatusCodes.Status429TooManyRequests, $"{MostAtOnce} exports are running. Try again when one has finished.");
            }

            Reply.AsDownload(call.Http, $"sigtel-{view.Word()}.{format.Word()}", MediaTypes[(int)format]);
            await Export.WriteAsync(backing.Store, view, filter, units, format, call.Http.Response.Body, cancel.Token);
        }
        catch (OperationCanceledException)
        {
            // A file that was cut short must not look whole.
            call.Http.Abort();
        }
        finally
        {
            Interlocked.Decrement(ref _running);
        }
    }

    private string[] UnitsOf(string? territory, string id)
    {
        var site = backing.Railroad.Required(territory).Required(id);
        return [.. site.Elements.SelectMany(Scene.PointsOf).Select(point => point.Unit).Append(site.Unit).Distinct()];
    }
}
