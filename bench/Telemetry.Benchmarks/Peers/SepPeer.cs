using System.Globalization;
using nietras.SeparatedValues;

namespace Telemetry.Benchmarks;

/// <summary>Sep turning the CSV into the same typed events: a time, ids for the names, a value and a counter.</summary>
internal static class SepPeer
{
    /// <returns>The sum that <see cref="Checksum"/> gives.</returns>
    public static long Read(Stream csv)
    {
        var ids = new Dictionary<string, int>(StringComparer.Ordinal).GetAlternateLookup<ReadOnlySpan<char>>();
        int Id(ReadOnlySpan<char> name) => ids.TryGetValue(name, out var id) ? id : ids[name] = ids.Dictionary.Count + 1;
        var (sum, batch, count) = (new Checksum(), new Event[1024], 0);
        using var reader = Sep.New(',').Reader().From(new StreamReader(csv, bufferSize: 1 << 16, leaveOpen: true));
        foreach (var row in reader)
        {
            // The round-trip format has a fast path, but only with seven decimals; this is the quickest way to read three.
            batch[count++] = new Event
            {
                Time = Time(row[0].Span),
                Unit = Id(row[1].Span),
                Point = Id(row[2].Span),
                Value = Value.FromNumber(row[3].Parse<double>()),
                Seq = row[4].Parse<long>(),
            };
            if (count < batch.Length) continue;
            sum.Accept(batch);
            count = 0;
        }

        sum.Accept(batch.AsSpan(0, count));
        return sum.Total;
    }

    private static long Time(ReadOnlySpan<char> text)
    {
        Span<char> padded = stackalloc char[28];
        text[..23].CopyTo(padded);
        "0000Z".CopyTo(padded[23..]);
        return DateTimeOffset.ParseExact(padded, "O", CultureInfo.InvariantCulture).ToUnixTimeMilliseconds();
    }
}

/// <summary>Shows that two readers read the same. Ids depend on the reader, so only whether names repeat is summed.</summary>
internal sealed class Checksum : IEventSink
{
    private int _unit;
    private int _point;

    public long Total { get; private set; }

    public void Accept(ReadOnlySpan<Event> events)
    {
        var total = Total;
        foreach (ref readonly var read in events)
        {
            total += read.Time + read.Seq + read.Value.Bits + (read.Unit == _unit ? 1 : 0) + (read.Point == _point ? 2 : 0);
            (_unit, _point) = (read.Unit, read.Point);
        }

        Total = total;
    }
}
