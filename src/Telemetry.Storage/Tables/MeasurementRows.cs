using Apache.Arrow.Types;

namespace Telemetry.Storage.Tables;

internal readonly record struct StoredMeasurement(Measurement Taken, long Revision, long JudgedAt, bool Withdrawn = false);

/// <summary>One event in ten makes a measurement, so these are gathered by column as events are.</summary>
internal sealed class MeasurementRows : Rows
{
    private readonly FixedColumn<long> _time, _required, _measured, _revision, _judgedAt;
    private readonly DictionaryColumn<int> _territory, _site, _signal, _route, _switch, _kind;
    private readonly FixedColumn<byte> _withdrawn;

    public MeasurementRows(NameTable names) : base("measurement_log")
    {
        DictionaryColumn<int> Name(string column) => Define(column, new DictionaryColumn<int>(id => names[id]));
        FixedColumn<long> Whole(string column) => Define(column, new FixedColumn<long>(Int64Type.Default));

        _time = Define("time", new FixedColumn<long>(ArrowTypes.Time));
        (_territory, _site, _signal, _route, _switch) = (Name("territory"), Name("site"), Name("signal"), Name("route"), Name("switch"));
        _kind = Define("kind", new DictionaryColumn<int>(kind => ((MeasurementKind)kind).Word()));
        _withdrawn = Define("withdrawn", new FixedColumn<byte>(UInt8Type.Default));
        (_required, _measured, _revision, _judgedAt) = (Whole("required_ms"), Whole("measured_ms"), Whole("revision"), Whole("judged_at"));
    }

    public void Add(StoredMeasurement row)
    {
        _time.Add(row.Taken.Time);
        _territory.Add(row.Taken.Territory);
        _site.Add(row.Taken.Site);
        _signal.Add(row.Taken.Signal);
        _route.Add(row.Taken.Route);
        _switch.Add(row.Taken.Switch);
        _kind.Add((int)row.Taken.Kind);
        _withdrawn.Add(row.Withdrawn ? (byte)1 : (byte)0);
        _required.Add(row.Taken.Required);
        _measured.Add(row.Taken.Measured);
        _revision.Add(row.Revision);
        _judgedAt.Add(row.JudgedAt);
    }

    public Rows With(IEnumerable<StoredMeasurement> rows)
    {
        foreach (var row in rows) Add(row);
        return this;
    }
}
