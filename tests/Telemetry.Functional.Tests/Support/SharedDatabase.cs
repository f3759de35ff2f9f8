using System.Collections.Concurrent;
using Telemetry.Storage.Connections;

namespace Telemetry.Tests;

/// <summary>A test's database on the shared server. Migrating one takes most of a second, so they are emptied and used again.</summary>
/// <param name="isNew">It must not exist yet, and is dropped afterwards.</param>
internal sealed class SharedDatabase(bool isNew) : IDisposable
{
    private static readonly ConcurrentBag<string> Spare = [];

    public string Address { get; } = !isNew && Spare.TryTake(out var spare) ? spare : Shared.ClickHouse.NewStore();

    private string Name => new Uri(Address).Segments[^1];

    public void Dispose()
    {
        var server = Shared.ClickHouse;

        // A service that was killed may have left an insert running.
        server.Run($"KILL QUERY WHERE current_database = '{Name}' SYNC");
        var isAsMigrated = !isNew && server.Run($"""
            SELECT countIf(name IN ('claims', 'heads')) = 2 AND countIf(name = 'event_log' AND engine_full LIKE '% TTL %') = 0
            FROM system.tables WHERE database = '{Name}'
            """) == "1";
        if (isAsMigrated && server.Run("SELECT max(version) FROM schema_migrations", Name) == $"{Migrations.Latest}")
        {
            var filled = server.Run($"SELECT DISTINCT table FROM system.parts WHERE database = '{Name}' AND table != 'schema_migrations'");
            foreach (var table in filled.Split('\n', StringSplitOptions.RemoveEmptyEntries)) server.Run($"TRUNCATE TABLE {table}", Name);
            Spare.Add(Address);
        }
        else
        {
            server.Run($"DROP DATABASE IF EXISTS {Name} SYNC");
        }
    }
}
