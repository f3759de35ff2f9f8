using System.Runtime.InteropServices;
using System.Text;
using Telemetry.Storage.Connections;

namespace Telemetry.Storage.Embedded;

/// <summary>One session with embedded ClickHouse. It runs one statement at a time.</summary>
internal sealed unsafe class ChdbConnection : IDisposable
{
    private nint* _connection;

    public ChdbConnection(string folder)
    {
        string[] arguments = ["clickhouse", $"--path={folder}"];
        _connection = (nint*)SuspensionSignal.Preserve(() => (nint)Chdb.Connect(arguments.Length, arguments));
        if (_connection is null)
            throw new StoreException($"cannot start on {folder}. Its files may be damaged, or in use by another program.");
        Run(new Sql($"SET {string.Join(", ", ClickHouseSettings.All.Select(setting => $"{setting.Key} = '{setting.Value}'"))}"));
    }

    public void Run(Sql sql) => Run(sql, "Null", Stream.Null, CancellationToken.None);

    public void Run(Sql sql, string format, Stream output, CancellationToken cancel)
    {
        string[] names = [.. sql.Parameters.Select(parameter => parameter.Name)];
        string[] values = [.. sql.Parameters.Select(parameter => Sql.Spell(parameter.Value))];

        // chDB formats each piece of a streamed result as if it were the whole, so only formats that are bare rows can stream.
        if (format is "JSONEachRow" or "CSVWithNames" or "RowBinary" && IsSelect(sql.Text))
        {
            RunInPieces(Chdb.StartQuery(*_connection, sql.Text, format, names, values, (nuint)names.Length), format == "CSVWithNames",
                output, cancel);
        }
        else
        {
            Take(Chdb.Query(*_connection, sql.Text, format, names, values, (nuint)names.Length), output);
        }
    }

    public void Insert(string table, ReadOnlySpan<byte> arrowStream)
    {
        var insert = Chdb.StartInsert(*_connection, $"INSERT INTO {table}", "ArrowStream");
        try
        {
            ThrowOn(Chdb.InsertError(insert));
            if (Chdb.Append(insert, arrowStream, (nuint)arrowStream.Length) != 0) ThrowOn(Chdb.InsertError(insert));
            Take(Chdb.FinishInsert(insert), Stream.Null);
        }
        finally
        {
            Chdb.DestroyInsert(insert);
        }
    }

    /// <summary>The readonly setting alone would let INTO OUTFILE through, so ClickHouse's own parser is asked first.</summary>
    public void RequireOneReadingStatement(string sql)
    {
        var text = Encoding.UTF8.GetBytes(sql);
        var analysis = new Chdb.Analysis { Size = (uint)sizeof(Chdb.Analysis) };
        if (Chdb.Classify(*_connection, text, (nuint)text.Length, 0, 0, ref analysis) != 0
            || analysis is not { Statements: 1, Class: Chdb.Analysis.ReadOnly })
        {
            throw StoreException.NotOneReadingStatement();
        }
    }

    public void Dispose()
    {
        if (_connection is not null) Chdb.Close(_connection);
        _connection = null;
    }

    private static bool IsSelect(string sql) => sql.TrimStart() is var text
        && (text.StartsWith("SELECT", StringComparison.OrdinalIgnoreCase) || text.StartsWith("WITH", StringComparison.OrdinalIgnoreCase));

    private static void ThrowOn(nint error)
    {
        if (Marshal.PtrToStringUTF8(error) is { Length: > 0 } message) throw new StoreException(message);
    }

    /// <returns>Whether the result held anything.</returns>
    private static bool Take(nint result, Stream output, bool skipHeader = false)
    {
        try
        {
            ThrowOn(Chdb.Error(result));
            var length = (long)Chdb.Length(result);
            if (length == 0) return false;
            using var bytes = new UnmanagedMemoryStream(Chdb.Buffer(result), length);
            for (var quoted = false; skipHeader && bytes.ReadByte() is >= 0 and var next && (quoted || next != '\n');)
                quoted ^= next == '"';
            bytes.CopyTo(output);
            return true;
        }
        finally
        {
            Chdb.DestroyResult(result);
        }
    }

    private void RunInPieces(nint query, bool hasHeader, Stream output, CancellationToken cancel)
    {
        try
        {
            ThrowOn(Chdb.Error(query));
            for (var first = true; Take(Chdb.Fetch(*_connection, query), output, skipHeader: hasHeader && !first); first = false)
                cancel.ThrowIfCancellationRequested();
        }
        catch
        {
            Chdb.CancelQuery(*_connection, query);
            throw;
        }
        finally
        {
            Chdb.DestroyResult(query);
        }
    }
}
