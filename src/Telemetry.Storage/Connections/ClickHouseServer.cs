using System.Data.Common;
using System.Net;
using System.Text.RegularExpressions;
using ClickHouse.Client;
using ClickHouse.Client.ADO;

namespace Telemetry.Storage.Connections;

/// <summary>A ClickHouse server over HTTP. ClickHouse.Client is archived upstream, so no other file uses it.</summary>
internal sealed partial class ClickHouseServer : IClickHouse
{
    /// <summary>A server that has hung must fail a statement of ours, so that it is tried again.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private readonly HttpClient _http;
    private readonly StoreAddress _address;
    private readonly Uri _uri;
    private string _database = "default";
    private bool _replicated;

    private ClickHouseServer(StoreAddress address, Uri uri)
    {
        (_address, _uri) = (address, uri);
        var handler = new SocketsHttpHandler
        {
            AutomaticDecompression = DecompressionMethods.All,
            ConnectTimeout = TimeSpan.FromSeconds(5),
            // Shorter than ClickHouse keeps a connection, so that it never closes one under a request.
            PooledConnectionIdleTimeout = TimeSpan.FromSeconds(2),
        };
        _http = new HttpClient(handler) { Timeout = Timeout.InfiniteTimeSpan };
    }

    public static async Task<ClickHouseServer> ConnectAsync(StoreAddress address, bool create, CancellationToken cancel)
    {
        if (!Uri.TryCreate(address.Location, UriKind.Absolute, out var uri) || uri.Scheme is not ("http" or "https"))
            throw new SigtelException("The store must be a folder, or an address like http://host:8123/database.");
        if (uri.UserInfo.Length > 0 || uri.Query.Length > 0)
        {
            throw new SigtelException(
                "The store's address takes no credentials or query. Set SIGTEL_STORE_USER and SIGTEL_STORE_PASSWORD.");
        }

        var database = uri.AbsolutePath.Trim('/') is { Length: > 0 } path ? path : ClickHouseSettings.DefaultDatabase;
        if (!PlainName().IsMatch(database) || !PlainName().IsMatch(address.Cluster ?? "none"))
            throw new SigtelException("The name of a database or cluster may hold only letters, digits, '_' and '-'.");

        var server = new ClickHouseServer(address, uri);
        try
        {
            await server.UseAsync(database, create, cancel);
            return server;
        }
        catch
        {
            server.Dispose();
            throw;
        }
    }

    public static string CreateDatabase(string database, string? cluster) => $"CREATE DATABASE IF NOT EXISTS `{database}`"
        + (cluster is null
            ? ""
            : $" ON CLUSTER `{cluster}` ENGINE = Replicated('/clickhouse/databases/{database}', '{{shard}}', '{{replica}}')");

    public Task RunAsync(Sql sql, string format, Stream output, CancellationToken cancel) =>
        RunAsync(sql, format, output, Patience, cancel);

    public Task StreamAsync(Sql sql, string format, Stream output, CancellationToken cancel) =>
        RunAsync(sql, format, output, Timeout.InfiniteTimeSpan, cancel);

    public Task RunReadOnlyAsync(string sql, string format, Stream output, CancellationToken cancel) => SendAsync(
        (connection, token) =>
        {
            connection.CustomSettings["wait_end_of_query"] = 1;
            connection.CustomSettings["readonly"] = 1;
            return CopyAsync(connection, sql, format, output, token);
        },
        Timeout.InfiniteTimeSpan,
        cancel);

    public Task InsertAsync(string table, ReadOnlyMemory<byte> arrowStream, CancellationToken cancel) => SendAsync(
        (connection, token) => connection.PostStreamAsync(
            $"INSERT INTO {table} FORMAT ArrowStream", (body, stop) => body.WriteAsync(arrowStream, stop).AsTask(), isCompressed: false,
            token),
        Patience,
        cancel);

    public void Dispose() => _http.Dispose();

    [GeneratedRegex(@"\A[A-Za-z0-9_-]+\z")]
    private static partial Regex PlainName();

    private static async Task CopyAsync(ClickHouseConnection connection, string sql, string format, Stream output, CancellationToken cancel)
    {
        connection.CustomSettings["default_format"] = format;
        using var command = connection.CreateCommand();
        command.CommandText = sql;
        using var result = await command.ExecuteRawResultAsync(cancel);
        await (await result.ReadAsStreamAsync()).CopyToAsync(output, cancel);
    }

    private Task RunAsync(Sql sql, string format, Stream output, TimeSpan patience, CancellationToken cancel) => SendAsync(
        (connection, token) =>
        {
            foreach (var (name, value) in sql.Parameters) connection.CustomSettings[$"param_{name}"] = Sql.Spell(value);

            // An error part-way would otherwise look like the end of the rows.
            connection.CustomSettings["wait_end_of_query"] = 1;
            return CopyAsync(connection, sql.Text, format, output, token);
        },
        patience,
        cancel);

    private async Task UseAsync(string database, bool create, CancellationToken cancel)
    {
        var engineOf = new Sql("SELECT engine FROM system.databases WHERE name = {name:String}", ("name", database));
        if (await this.TextAsync(engineOf, cancel) == "")
        {
            if (!create) throw new SigtelException($"There is no store at {_uri}: the server has no database '{database}'.");
            await this.TextAsync(new Sql(CreateDatabase(database, _address.Cluster)), cancel);
        }

        (_database, _replicated) = (database, await this.TextAsync(engineOf, cancel) == "Replicated");
        if (_address.Cluster is not null && !_replicated)
            throw new SigtelException($"The database '{database}' already exists and is not replicated. Name a new one for the cluster.");
        if (!create && await this.TextAsync(new Sql("EXISTS TABLE schema_migrations"), cancel) != "1")
            throw new SigtelException($"There is no store at {_uri}: the database '{database}' is not sigtel's.");
    }

    private async Task SendAsync(Func<ClickHouseConnection, CancellationToken, Task> send, TimeSpan patience, CancellationToken cancel)
    {
        var settings = new ClickHouseConnectionStringBuilder
        {
            Protocol = _uri.Scheme,
            Host = _uri.Host,
            Port = (ushort)_uri.Port,
            Database = _database,
            Username = _address.User ?? "default",
            Password = _address.Password ?? "",
            Compression = false,
        };
        using var connection = new ClickHouseConnection(settings.ToString(), _http);
        foreach (var (name, value) in ClickHouseSettings.All) connection.CustomSettings[name] = value;
        // A successor must read what its predecessor wrote, whichever replica it asks.
        if (_replicated)
            (connection.CustomSettings["insert_quorum"], connection.CustomSettings["select_sequential_consistency"]) = ("auto", 1);
        if (_replicated) connection.CustomSettings["insert_quorum_parallel"] = 0;

        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        limit.CancelAfter(patience);
        try
        {
            await send(connection, limit.Token);
        }
        catch (ClickHouseServerException e)
        {
            throw new StoreException(e.Message, e);
        }
        catch (Exception e) when (e is HttpRequestException or IOException or OperationCanceledException && !cancel.IsCancellationRequested)
        {
            throw new StoreException($"no answer from {_uri.Authority}: {e.GetBaseException().Message}", e) { Unreachable = true };
        }
        catch (Exception e) when (e is DbException or InvalidOperationException)
        {
            throw new StoreException($"{_uri.Authority} does not answer as a ClickHouse server: {e.Message}", e);
        }
    }
}
