using System.Text;
using Telemetry.Formats.Logs;
using Telemetry.Model.Serialization;
using Telemetry.Streaming.Batch;

namespace Telemetry.Tests;

/// <summary>The whole batch path, in this process.</summary>
internal sealed record Analyzed(List<Finding> Findings, long Events, long Repeats, bool Sorted, Heard Log)
{
    public string[] Json => [.. Findings.Select(finding => Encoding.UTF8.GetString(FindingJson.Serialize(finding)))];

    public static async Task<Analyzed> OfAsync(Railroad railroad, IEnumerable<string> files, AnalysisOptions? options = null)
    {
        using var scratch = new Scratch();
        var log = new Heard();
        using var logs =
            LogSet.Open([.. files.Select((text, index) => scratch.Write($"{index}.csv", text))], () => Stream.Null, railroad, log);
        using var result = await new Analysis(logs, railroad, options ?? new AnalysisOptions(), log).RunAsync(CancellationToken.None);
        return new Analyzed([.. result.Findings.InOrder()], result.Events, result.Repeats, result.Sorted, log);
    }
}
