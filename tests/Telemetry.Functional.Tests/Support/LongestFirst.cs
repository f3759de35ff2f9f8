using Xunit.Abstractions;

[assembly: TestCollectionOrderer("Telemetry.Tests.LongestFirst", "Telemetry.Functional.Tests")]

namespace Telemetry.Tests;

/// <summary>A class's tests run one at a time, so a long class that began last would leave processors idle at the end.</summary>
public sealed class LongestFirst : ITestCollectionOrderer
{
    private static readonly string[] Longest =
    [
        nameof(KafkaTests), nameof(CrashTests), nameof(ConvergenceTests), nameof(EmbeddedStoreTests), nameof(ServerStoreTests),
        nameof(BoardTests), nameof(BoardPageTests), nameof(EveryPageTests), nameof(ReportCommandTests), nameof(ApiTests),
    ];

    public IEnumerable<ITestCollection> OrderTestCollections(IEnumerable<ITestCollection> testCollections) =>
        testCollections.OrderBy(collection => !Longest.Contains(collection.DisplayName.Split('.')[^1]));
}
