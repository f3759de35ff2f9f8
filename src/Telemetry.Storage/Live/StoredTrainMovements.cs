using Telemetry.Storage.Connections;
using Telemetry.Storage.Tables;

namespace Telemetry.Storage.Live;

/// <summary>One territory's rows of train_movement_log, each in its latest state.</summary>
internal sealed class StoredTrainMovements(Store store, string territory)
{
    /// <summary>Withdrawn ones too, as a late event may undo the withdrawal.</summary>
    public Task<List<Judged<TrainMovement>>> JudgedAfterAsync(long after, NameTable names, CancellationToken cancel)
    {
        // The inner query goes by the index of judged_at, so that FINAL need not read the territory's whole history.
        const string Text = """
            SELECT toUnixTimestamp64Milli(time) AS entered, stay_ms, site, track, train_site, train_track,
                toUnixTimestamp64Milli(train_since) AS since, direction, locomotive, withdrawn, judged_at
            FROM train_movement_log FINAL
            WHERE territory = {territory:String} AND judged_at > {after:Int64} AND time >= (
                SELECT minOrNull(time) FROM train_movement_log WHERE territory = {territory:String} AND judged_at > {after:Int64})
            """;
        return store.ClickHouse.RowsAsync(
            new Sql(Text, ("territory", territory), ("after", after)),
            row =>
            {
                int Name(string column) => names.Intern(row.Text(column));
                var (entered, stay) = (row.Whole("entered"), row.Whole("stay_ms"));
                var exited = stay == TrainMovementRows.StillThere ? Times.Never : entered + stay;
                var movement = new TrainMovement(
                    names.Intern(territory), Name("site"), Name("track"), entered, exited,
                    Name("train_site"), Name("train_track"), row.Whole("since"), Name("direction"), Name("locomotive"),
                    row.GetProperty("withdrawn").GetBoolean());
                return new Judged<TrainMovement>(movement, row.Whole("judged_at"));
            },
            cancel);
    }

    /// <summary>Withdraws those that begin in a span and have not been written since a revision.</summary>
    public Task WithdrawOlderAsync(long revision, long from, long to, CancellationToken cancel) => store.ClickHouse.TextAsync(
        new Sql(
            """
            INSERT INTO train_movement_log
            SELECT * REPLACE (true AS withdrawn, {revision:Int64} AS revision) FROM (
                SELECT * FROM train_movement_log FINAL
                WHERE territory = {territory:String} AND revision < {revision:Int64} AND NOT withdrawn
                    AND time >= fromUnixTimestamp64Milli({from:Int64}) AND time < fromUnixTimestamp64Milli({to:Int64}))
            """,
            ("territory", territory), ("revision", revision), ("from", from), ("to", to)),
        cancel);
}
