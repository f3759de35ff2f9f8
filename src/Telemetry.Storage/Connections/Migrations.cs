using System.Globalization;

namespace Telemetry.Storage.Connections;

/// <summary>Applies the numbered files of schemas/migrations. Each can run twice, so one cut short is simply run again.</summary>
internal static class Migrations
{
    private const string Prefix = "migrations/";

    private const string Ledger = """
        CREATE TABLE IF NOT EXISTS schema_migrations (version UInt32, name String, applied DateTime('UTC') DEFAULT now())
        ENGINE = ReplacingMergeTree ORDER BY version SETTINGS fsync_after_insert = 1
        """;

    private static readonly List<(int Version, string Resource)> All =
    [
        .. typeof(Migrations).Assembly.GetManifestResourceNames().Where(name => name.StartsWith(Prefix, StringComparison.Ordinal))
            .Select(name => (int.Parse(name.AsSpan(Prefix.Length, 4), CultureInfo.InvariantCulture), name)).Order(),
    ];

    public static int Latest => All[^1].Version;

    public static void RefuseNewer(int version)
    {
        if (version <= Latest) return;
        throw new SigtelException(
            $"The store is from a newer release of sigtel (schema {version}; this one knows up to {Latest}). "
                + "It was not changed. Upgrade sigtel.");
    }

    public static async Task ApplyAsync(IClickHouse clickHouse, CancellationToken cancel)
    {
        Task<string> Run(string sql, params (string, object)[] parameters) => clickHouse.TextAsync(new Sql(sql, parameters), cancel);

        var exists = await Run("EXISTS TABLE schema_migrations") == "1";
        var version = exists ? int.Parse(await Run("SELECT max(version) FROM schema_migrations"), CultureInfo.InvariantCulture) : 0;
        RefuseNewer(version);
        if (version == Latest) return;

        var replicated = await Run("SELECT engine FROM system.databases WHERE name = currentDatabase()") == "Replicated";
        await Run(WithEngine(Ledger, replicated));
        foreach (var (number, resource) in All.Where(migration => migration.Version > version))
        {
            foreach (var statement in Statements(resource, replicated)) await Run(statement);
            await Run(
                "INSERT INTO schema_migrations (version, name) SELECT {version:UInt32}, {name:String}",
                ("version", number), ("name", resource[Prefix.Length..]));
        }
    }

    public static IEnumerable<string> Statements(bool replicated) =>
        All.SelectMany(migration => Statements(migration.Resource, replicated));

    private static IEnumerable<string> Statements(string resource, bool replicated)
    {
        using var reader = new StreamReader(typeof(Migrations).Assembly.GetManifestResourceStream(resource)!);
        return reader.ReadToEnd().Split(";\n", StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            .Select(statement => WithEngine(statement, replicated));
    }

    /// <summary>A replicated database copies table definitions by itself, but rows only if the table's engine does.</summary>
    private static string WithEngine(string statement, bool replicated) =>
        replicated ? statement.Replace("ENGINE = ", "ENGINE = Replicated", StringComparison.Ordinal) : statement;
}
