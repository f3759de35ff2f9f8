using CsCheck;
using Microsoft.Extensions.Logging.Abstractions;
using Telemetry.Detection.History;
using Telemetry.Simulation.Options;
using Telemetry.Storage.Tables;
using Telemetry.Streaming.Batch;
using Telemetry.Streaming.Live;
using Telemetry.Streaming.Live.Judging;

namespace Telemetry.Tests;

/// <summary>
/// What is published, as opposed to what is concluded, under far more orders of delivery than real processes have time for.
/// </summary>
public sealed class PublishingTests
{
    private static readonly Simulated Day = Simulated.Run(new SimulationOptions { Faults = 150, Duration = TimeSpan.FromHours(16) });

    [Fact]
    public void Whatever_stretches_of_a_log_come_late_what_is_published_ends_as_in_batch()
    {
        var (territory, read) = (Day.Railroad.Territories[0], Heard.Read(Day.Csv, Day.Railroad));
        var expected = new Heard(read.Names);
        var lanes = new Lanes(read.Names, Day.Railroad, expected, stored: null);
        lanes.Accept([.. read.Events]);
        lanes.Finish();

        using var instruments = new Instruments();
        var context = new LiveContext(read.Names, TimeProvider.System, NullLogger.Instance, instruments);
        Gen.Select(Gen.Int, Gen.Int[5, 120], Gen.Int[1, 12]).Sample(
            (seed, batchSize, batchesATick) =>
            {
                var (dice, outlet, now) = (new Random(seed), new Latest(), context.Now);
                var timeline = new Timeline(territory, read.Names, start: null, new TimelineDepth(SnapshotsKept: 1000));
                var changelog = new FindingChangelog(new OwnershipEpoch(new OwnershipClaim(territory.Name, 0, "", Times.Never)), outlet);
                var nothingStored = new Replay(timeline, Times.Never, [], [], Times.Never, [], null);
                var running = new RunningTerritory(context, territory, new StoreWriter(context, null!), changelog, nothingStored);

                var batches = read.Events.Chunk(batchSize)
                    .Select((events, index) => (events, At: index + (dice.Next(6) == 0 ? dice.Next(30) : 0)));
                foreach (var together in batches.OrderBy(batch => batch.At).Chunk(batchesATick))
                {
                    foreach (var (events, _) in together) running.Receive(events, now);
                    running.Tick(now += dice.Next(900), now);
                }

                running.Finish(now);
                var standing = outlet.Findings.Values.Where(row => row.JudgedAt != StoredFinding.ByWallClock).Select(row => row.Finding);
                Assert.Equal(Heard.Json(expected.Findings), Heard.Json(standing.Where(finding => finding.WithdrawnReason is null)));
                Assert.Equal(expected.Measurements.ToHashSet(), outlet.Measurements.Values.Where(row => !row.Withdrawn)
                    .Select(row => row.Taken).ToHashSet());
            },
            iter: 150,
            threads: 1);
    }

    /// <summary>Keeps the last row under each key, as the tables do.</summary>
    private sealed class Latest : IOutlet
    {
        public Dictionary<FindingKey, StoredFinding> Findings { get; } = [];

        public Dictionary<Measurement, StoredMeasurement> Measurements { get; } = [];

        public StoredFinding Write(OwnershipEpoch epoch, StoredFinding finding, bool isNews) => Findings[finding.Finding.Key] = finding;

        public void Write(OwnershipEpoch epoch, StoredMeasurement measurement) =>
            Measurements[measurement.Taken with { Required = 0, Measured = 0 }] = measurement;
    }
}
