using Apache.Arrow.Types;

namespace Telemetry.Storage.Tables;

internal sealed class EventRows : Rows, IEventSink
{
    private readonly FixedColumn<long> _time;
    private readonly DictionaryColumn<int> _unit;
    private readonly DictionaryColumn<int> _point;
    private readonly DictionaryColumn<Value> _value;
    private readonly FixedColumn<long> _seq;
    private readonly FixedColumn<ushort> _ordinal;
    private readonly DictionaryColumn<int> _territory;

    public EventRows(NameTable names) : base("event_log")
    {
        _time = Define("time", new FixedColumn<long>(ArrowTypes.Time));
        _unit = Define("unit", new DictionaryColumn<int>(id => names[id]));
        _point = Define("point", new DictionaryColumn<int>(id => names[id]));
        _value = Define("value", new DictionaryColumn<Value>(value => value.ToText(names)));
        _seq = Define("seq", new FixedColumn<long>(Int64Type.Default));
        _ordinal = Define("ordinal", new FixedColumn<ushort>(UInt16Type.Default));
        _territory = Define("territory", new DictionaryColumn<int>(id => names[id]));
    }

    public void Accept(ReadOnlySpan<Event> events)
    {
        foreach (ref readonly var row in events)
        {
            _time.Add(row.Time);
            _unit.Add(row.Unit);
            _point.Add(row.Point);
            _value.Add(row.Value);
            _seq.Add(row.Seq);
            _ordinal.Add(row.Ordinal);
            _territory.Add(row.Territory);
        }
    }
}
