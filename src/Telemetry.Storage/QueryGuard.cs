using System.Text.RegularExpressions;
using Telemetry.Storage.Connections;
using Telemetry.Storage.Embedded;

namespace Telemetry.Storage;

/// <summary>
/// Keeps a user's statement from files and the network. ClickHouse's readonly setting does not: it lets through the file()
/// function, and DESCRIBE of any table function.
/// </summary>
internal static partial class QueryGuard
{
    /// <summary>Table functions that only make rows up or look at tables. Any other is refused, so a new one starts out so.</summary>
    private static readonly HashSet<string> Harmless = new(StringComparer.OrdinalIgnoreCase)
    {
        "numbers", "numbers_mt", "zeros", "zeros_mt", "primes", "generateSeries", "generate_series", "generateRandom", "values",
        "SQLStandardValues", "null", "format", "view", "viewIfPermitted", "viewExplain", "merge", "fuzzQuery", "fuzzJSON",
        "mergeTreeIndex", "mergeTreeProjection",
    };

    public static async Task RequireInwardAsync(IClickHouse clickHouse, string sql, CancellationToken cancel)
    {
        // ClickHouse's own spelling of the statement has no comments, and no escapes that could hide a name.
        var spelled = await clickHouse.TextAsync(new Sql("SELECT formatQueryOrNull({sql:String})", ("sql", sql)), cancel);
        if (spelled == @"\N")
        {
            if (sql.TrimEnd().TrimEnd(';').Contains(';')) throw StoreException.NotOneReadingStatement();
            spelled = await clickHouse.TextAsync(new Sql("SELECT formatQuery({sql:String})", ("sql", sql)), cancel);
        }

        var tableFunctions = (await clickHouse.TextAsync(new Sql("SELECT name FROM system.table_functions"), cancel)).Split('\n')
            .Except(Harmless, StringComparer.OrdinalIgnoreCase).ToHashSet(StringComparer.OrdinalIgnoreCase);
        string[] tokens = ["", .. Token().Matches(spelled).Select(match => match.Value.Trim('`')), "", ""];
        for (var at = 1; at < tokens.Length - 2; at++)
        {
            var (before, name, after) = (tokens[at - 1], tokens[at], tokens[at + 1]);
            var isCall = after == "(";

            // A function's bare name can be handed to arrayMap or APPLY. Only a column's name stands after AS or BY.
            if (isCall ? tableFunctions.Contains(name) || Outward().IsMatch(name) : Outward().IsMatch(name) && before is not ("AS" or "BY"))
                throw new SigtelException($"A query only reads the store. It cannot use {name}, which reaches files or the network.");
            if (name == "default" && after == "." && clickHouse is EmbeddedClickHouse)
                throw new SigtelException("A query only reads the store. It cannot use the database 'default', whose tables are files.");
        }
    }

    [GeneratedRegex(@"'(?:[^'\\]|\\.)*'|`(?:[^`\\]|\\.)*`|\w+|\S", RegexOptions.Singleline)]
    private static partial Regex Token();

    [GeneratedRegex(
        @"\A(?:(?i:file|hasColumnInTable|catboostEvaluate|ai(?:Classify|Generate|Embed|Extract|Translate))|(?:ai|AI)[A-Z][a-z]+)\z")]
    private static partial Regex Outward();
}
