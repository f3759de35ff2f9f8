using System.Runtime.InteropServices;

namespace Telemetry.Storage.Embedded;

/// <summary>The C interface of chDB, which is ClickHouse as a library.</summary>
internal static unsafe partial class Chdb
{
    public const string Library = "chdb";

    [LibraryImport(Library, EntryPoint = "chdb_set_signal_handlers_enabled")]
    public static partial void SetSignalHandlersEnabled(int enabled);

    [LibraryImport(Library, EntryPoint = "chdb_connect", StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint* Connect(int count, string[] arguments);

    [LibraryImport(Library, EntryPoint = "chdb_close_conn")]
    public static partial void Close(nint* connection);

    [LibraryImport(Library, EntryPoint = "chdb_query_with_params", StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint Query(nint connection, string sql, string format, string[] names, string[] values, nuint count);

    [LibraryImport(Library, EntryPoint = "chdb_stream_query_with_params", StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint StartQuery(nint connection, string sql, string format, string[] names, string[] values, nuint count);

    [LibraryImport(Library, EntryPoint = "chdb_stream_fetch_result")]
    public static partial nint Fetch(nint connection, nint query);

    [LibraryImport(Library, EntryPoint = "chdb_stream_cancel_query")]
    public static partial void CancelQuery(nint connection, nint query);

    [LibraryImport(Library, EntryPoint = "chdb_classify_query_n")]
    public static partial int Classify(
        nint connection, ReadOnlySpan<byte> sql, nuint length, nint database, nuint databaseLength, ref Analysis analysis);

    [LibraryImport(Library, EntryPoint = "chdb_result_error")]
    public static partial nint Error(nint result);

    [LibraryImport(Library, EntryPoint = "chdb_result_buffer")]
    public static partial byte* Buffer(nint result);

    [LibraryImport(Library, EntryPoint = "chdb_result_length")]
    public static partial nuint Length(nint result);

    [LibraryImport(Library, EntryPoint = "chdb_destroy_query_result")]
    public static partial void DestroyResult(nint result);

    [LibraryImport(Library, EntryPoint = "chdb_stream_insert", StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint StartInsert(nint connection, string sql, string format);

    [LibraryImport(Library, EntryPoint = "chdb_stream_append")]
    public static partial int Append(nint insert, ReadOnlySpan<byte> data, nuint length);

    [LibraryImport(Library, EntryPoint = "chdb_stream_done")]
    public static partial nint FinishInsert(nint insert);

    [LibraryImport(Library, EntryPoint = "chdb_stream_insert_error")]
    public static partial nint InsertError(nint insert);

    [LibraryImport(Library, EntryPoint = "chdb_destroy_insert_stream")]
    public static partial void DestroyInsert(nint insert);

    [StructLayout(LayoutKind.Sequential)]
    internal struct Analysis
    {
        public const uint ReadOnly = 0;

        public uint Size;
        public uint Statements;
        public uint Flags;
        public uint Class;
    }
}
