using Telemetry.Model.Serialization;
using Telemetry.Storage.Connections;
using Telemetry.Storage.Queries;

namespace Telemetry.Storage.Live;

/// <summary>Lists findings, each in its latest state.</summary>
internal sealed class StoredVerdicts(Store store)
{
    /// <summary>Newest first.</summary>
    /// <param name="before">The start and id of the last finding of the page before.</param>
    public Task<List<Finding>> ListAsync(FindingFilter filter, int limit, (long Start, string Id)? before, CancellationToken cancel) =>
        NewestAsync(
            filter.Where.And("before", before?.Start, "(start, id) < (fromUnixTimestamp64Milli({before:Int64}), {id:String})"),
            limit, cancel, ("id", before?.Id ?? ""));

    /// <summary>Withdrawn or not, newest first.</summary>
    public Task<List<Finding>> NamedAsync(IReadOnlyCollection<string> ids, CancellationToken cancel) =>
        NewestAsync(new Where().And("ids", ids, "id IN {ids:Array(String)}"), ids.Count, cancel);

    /// <summary>Evidence is most of a row, so it is read only for those that are picked.</summary>
    public async Task<List<Finding>> NewestAsync(Where where, int limit, CancellationToken cancel, params (string, object)[] more)
    {
        const string Order = "ORDER BY start DESC, id DESC";
        return await store.ClickHouse.RowsAsync(
            where.In(
                $$"""
                SELECT * FROM finding_states WHERE (territory, start, id) IN (
                    SELECT territory, start, id FROM finding_log FINAL WHERE {{where}} {{Order}} LIMIT {count:UInt32})
                {{Order}}
                """,
                [("count", limit), .. more]),
            FindingJson.Parse,
            cancel);
    }
}
