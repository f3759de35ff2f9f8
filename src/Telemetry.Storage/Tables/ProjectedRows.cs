using Apache.Arrow;
using Apache.Arrow.Types;

namespace Telemetry.Storage.Tables;

/// <summary>Rows kept whole until they are sent, each column being a function of the row.</summary>
internal abstract class ProjectedRows<TRow>(string table) : Rows(table)
{
    private readonly List<TRow> _rows = [];

    public void Add(TRow row) => _rows.Add(row);

    public Rows With(IEnumerable<TRow> rows)
    {
        _rows.AddRange(rows);
        return this;
    }

    protected void Text(string name, Func<TRow, string?> value, bool nullable = false) =>
        Project(name, nullable, rows => rows.Aggregate(new StringArray.Builder(), (column, row) => column.Append(value(row))).Build());

    protected void Bytes(string name, Func<TRow, byte[]> value) =>
        Project(name, nullable: false, rows => new BinaryArray.Builder().AppendRange(rows.Select(value)).Build());

    protected void Time(string name, Func<TRow, long?> value, bool nullable = false) =>
        Project(name, nullable, rows => rows.Aggregate(new TimestampArray.Builder(ArrowTypes.Time), (column, row) =>
            value(row) is { } time ? column.Append(DateTimeOffset.FromUnixTimeMilliseconds(time)) : column.AppendNull()).Build());

    protected void Number(string name, Func<TRow, double?> value) =>
        Project(
            name, nullable: true, rows => rows.Aggregate(new DoubleArray.Builder(), (column, row) => column.Append(value(row))).Build());

    protected void Whole(string name, Func<TRow, long> value) =>
        Project(name, nullable: false, rows => new Int64Array.Builder().AppendRange(rows.Select(value)).Build());

    protected void Flag(string name, Func<TRow, bool> value) =>
        Project(name, nullable: false, rows => new BooleanArray.Builder().AppendRange(rows.Select(value)).Build());

    private void Project(string name, bool nullable, Func<List<TRow>, IArrowArray> build) =>
        Define(name, new ProjectedColumn<TRow>(_rows, nullable, build));
}

internal static class ArrowTypes
{
    public static TimestampType Time { get; } = new(TimeUnit.Millisecond, "UTC");
}
