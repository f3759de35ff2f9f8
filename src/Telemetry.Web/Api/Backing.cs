using Telemetry.Storage;
using Telemetry.Storage.Live;
using Telemetry.Streaming.Actions;
using Telemetry.Streaming.Live;
using Telemetry.Streaming.Runtime;
using Telemetry.Web.Alerts;
using Telemetry.Web.Http;
using Telemetry.Web.Reporting;

namespace Telemetry.Web.Api;

/// <summary>What the routes answer from.</summary>
internal sealed record Backing(
    LiveContext Context, LiveService Service, Store Store, OperatorActionLog OperatorActions, Board Board, ReportWorker Reports)
{
    public long Now => Context.Now;

    public Railroad Railroad => Service.Railroad;

    public async Task<Finding> FindingAsync(string id, CancellationToken cancel) => Board.Announced(id)
        ?? (await new StoredVerdicts(Store).NamedAsync([id], cancel)).FirstOrDefault()
        ?? throw Problem.Missing("id", "There is no such finding.");
}
