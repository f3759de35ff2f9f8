using Telemetry.Storage.Connections;

namespace Telemetry.Storage.Queries;

/// <summary>A place and a span of time: from it, and before to. What is null is not limited.</summary>
internal sealed record Scope(string? Territory = null, string? Site = null, long? From = null, long? To = null)
{
    public Where On(string timeColumn) => new Where()
        .Equal("territory", Territory)
        .Equal("site", Site)
        .And("from", From, $"{timeColumn} >= fromUnixTimestamp64Milli({{from:Int64}})")
        .And("to", To, $"{timeColumn} < fromUnixTimestamp64Milli({{to:Int64}})");
}

/// <summary>Which findings are wanted. The scope's times bound their start.</summary>
/// <param name="Text">Words that must all be in the summary, the rule or the names.</param>
internal sealed record FindingFilter(
    Scope Scope, string? Subject = null, string? Rule = null, Severity? Severity = null, string? Text = null, bool Withdrawn = false)
{
    public Where Where => Scope.On("start")
        .And(Withdrawn ? "1" : "NOT withdrawn")
        .Equal("subject", Subject)
        .Equal("rule", Rule)
        .Equal("severity", Severity?.Word())
        .And("words", Text?.Split(' ', StringSplitOptions.RemoveEmptyEntries), """
            arrayAll(
                word -> positionCaseInsensitiveUTF8(
                    concatWithSeparator(' ', summary, rule, territory, site, ifNull(defect_code, '')), word) > 0,
                {words:Array(String)})
            """);
}

/// <summary>Conditions of our own, joined by AND, and the values that they take as parameters.</summary>
internal sealed class Where
{
    private readonly List<string> _conditions = ["1"];
    private readonly List<(string, object)> _parameters = [];

    public Where And(string condition)
    {
        _conditions.Add(condition);
        return this;
    }

    /// <summary>Adds nothing for a null value.</summary>
    public Where And(string name, object? value, string condition)
    {
        if (value is null) return this;
        _parameters.Add((name, value));
        return And(condition);
    }

    public Where Equal(string column, string? value) => And($"wanted_{column}", value, $"{column} = {{wanted_{column}:String}}");

    /// <summary>A statement that has these conditions in its text.</summary>
    public Sql In(string text, params (string, object)[] more) => new(text, [.. _parameters, .. more]);

    public override string ToString() => string.Join(" AND ", _conditions);
}
