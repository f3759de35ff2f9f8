using System.Globalization;
using System.Text;
using System.Text.Json;
using Telemetry.Model.Serialization;

namespace Telemetry.Storage.Connections;

/// <summary>A statement and the values of its {name:Type} parameters. Users' text never goes into the statement itself.</summary>
internal sealed record Sql(string Text, params (string Name, object Value)[] Parameters)
{
    /// <summary>ClickHouse reads a parameter as it does a field of TSV.</summary>
    public static string Spell(object value) => value switch
    {
        string text => text.Replace("\\", "\\\\").Replace("\t", "\\t").Replace("\n", "\\n").Replace("\r", "\\r").Replace("\0", "\\0"),
        IEnumerable<string> texts => $"[{string.Join(',', texts.Select(text => $"'{Spell(text).Replace("'", "\\'")}'"))}]",
        IEnumerable<long> numbers => $"[{string.Join(',', numbers.Select(number => Spell(number)))}]",
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };
}

internal static class Results
{
    public static async Task<MemoryStream> BytesAsync(this IClickHouse clickHouse, Sql sql, string format, CancellationToken cancel)
    {
        var result = new MemoryStream();
        await clickHouse.RunAsync(sql, format, result, cancel);
        result.Position = 0;
        return result;
    }

    /// <summary>For a statement with one value, or none.</summary>
    public static async Task<string> TextAsync(this IClickHouse clickHouse, Sql sql, CancellationToken cancel) =>
        Encoding.UTF8.GetString((await clickHouse.BytesAsync(sql, "TSVRaw", cancel)).ToArray()).Trim();

    public static async Task<List<T>> RowsAsync<T>(
        this IClickHouse clickHouse, Sql sql, Func<JsonElement, T> read, CancellationToken cancel)
    {
        using var result = await clickHouse.BytesAsync(sql, "JSONEachRow", cancel);
        List<T> rows = [];
        try
        {
            await foreach (var row in JsonSerializer.DeserializeAsyncEnumerable<JsonElement>(
                result, topLevelValues: true, cancellationToken: cancel))
            {
                rows.Add(read(row));
            }
        }
        catch (JsonException e)
        {
            throw new StoreException("its answer broke off.", e);
        }

        return rows;
    }

    /// <summary>The columns are the record's properties, in snake case.</summary>
    public static Task<List<T>> RowsAsync<T>(this IClickHouse clickHouse, Sql sql, CancellationToken cancel) =>
        clickHouse.RowsAsync(sql, As<T>, cancel);

    public static T As<T>(this JsonElement row) => row.Deserialize<T>(Json.Options)!;

    public static string Text(this JsonElement row, string column) => row.GetProperty(column).GetString()!;

    public static long Whole(this JsonElement row, string column) => row.GetProperty(column).GetInt64();
}
