namespace Telemetry.Storage;

internal readonly record struct StoredMeasurement(Measurement Taken, long Revision, long JudgedAt, bool Withdrawn = false);

internal sealed class MeasurementRows : ProjectedRows<StoredMeasurement>
{
    public MeasurementRows(NameTable names) : base("measurement_log")
    {
        Time("time", row => row.Taken.Time);
        Text("territory", row => names[row.Taken.Territory]);
        Text("site", row => names[row.Taken.Site]);
        Text("signal", row => names[row.Taken.Signal]);
        Text("route", row => names[row.Taken.Route]);
        Text("switch", row => names[row.Taken.Switch]);
        Text("kind", row => row.Taken.Kind.Word());
        Whole("required_ms", row => row.Taken.Required);
        Whole("measured_ms", row => row.Taken.Measured);
        Flag("withdrawn", row => row.Withdrawn);
        Whole("revision", row => row.Revision);
        Whole("judged_at", row => row.JudgedAt);
    }
}
