using System.Diagnostics;
using Telemetry.Storage;
using Telemetry.Storage.Connections;

namespace Telemetry.Benchmarks;

/// <summary>Embedded ClickHouse working on the CSV by itself. It is already started when it is timed, which favors it.</summary>
internal sealed class ClickHousePeer(string folder, string log) : IDisposable
{
    private const string Csv = """
        file({log:String}, CSVWithNames, 'time DateTime64(3), unit LowCardinality(String), point LowCardinality(String),
            value LowCardinality(String), seq Int64')
        """;

    private readonly Store _store = Store.OpenAsync(new StoreAddress(folder), create: true, Console.Error.WriteLine, default).Result;

    /// <summary>
    /// A track relay that is down, up, and down again within 5 s. With no layout it also counts a relay that bobs with no train.
    /// </summary>
    /// <returns>Seconds.</returns>
    public double FindLossOfShunt(IEnumerable<Finding> truth)
    {
        var (answer, seconds) = Run($"""
            SELECT unit, toUnixTimestamp64Milli(cleared) FROM (
                SELECT unit, time, value, lagInFrame(time) OVER relay AS cleared, lagInFrame(toString(value)) OVER relay AS was
                FROM {Csv} WHERE endsWith(point, 'TR')
                WINDOW relay AS (PARTITION BY unit, point ORDER BY time, seq ROWS BETWEEN 1 PRECEDING AND CURRENT ROW))
            WHERE value = '0' AND was = '1' AND dateDiff('millisecond', cleared, time) <= 5000
            """);
        Traffic.RequireLossesAmong(
            truth, answer.Split('\n').Select(line => line.Split('\t')).Select(row => (row[0], long.Parse(row[1], null))));
        return seconds;
    }

    /// <returns>Seconds.</returns>
    public double Load(long events)
    {
        Run("TRUNCATE TABLE event_log");
        var (_, seconds) = Run($"""
            INSERT INTO event_log (time, unit, point, value, seq, territory)
            SELECT time, unit, point, value, seq, concat('line-', extract(unit, '\\d+')) FROM {Csv}
            """);
        return Run("SELECT count() FROM event_log").Answer == $"{events}"
            ? seconds
            : throw new InvalidOperationException("ClickHouse lost rows.");
    }

    public void Dispose() => _store.Dispose();

    private (string Answer, double Seconds) Run(string sql)
    {
        var start = Stopwatch.GetTimestamp();
        return (_store.ClickHouse.TextAsync(new Sql(sql, ("log", log)), default).Result, Stopwatch.GetElapsedTime(start).TotalSeconds);
    }
}
