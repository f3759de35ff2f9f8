using Telemetry.Detection.History;
using Telemetry.Storage.Tables;
using Telemetry.Streaming.Batch;
using Telemetry.Streaming.Changelogs;
using Telemetry.Streaming.Ownership;

namespace Telemetry.Tests;

/// <summary>Every scene, judged as the live service would, with no process or store.</summary>
public sealed class SceneReplayTests
{
    public static TheoryData<string> Names => [.. Scenes.Names];

    [Theory]
    [MemberData(nameof(Names))]
    public void Late_events_and_changes_of_windows_end_in_the_findings_and_movements_of_batch(string name)
    {
        var railroad = Scenes.Railroad(name);
        var (territory, read) = (railroad.Territories[0], Heard.Read(Simulated.File(Scenes.Lines(name)), railroad));
        for (var seed = 0; seed < 4; seed++)
        {
            var dice = new Random(seed);
            MaintenanceWindow Window()
            {
                var start = read.Events[dice.Next(read.Events.Count)].Time + dice.Next(-3000, 3000);
                var site = dice.Next(2) == 0 ? "" : territory.Sites[dice.Next(territory.Sites.Count)].Id;
                return new MaintenanceWindow(territory.Name, site, "", start, start + dice.Next(600_000));
            }

            MaintenanceWindow[] windows = seed % 2 == 0 ? [] : [Window(), Window()];
            var expected = new Heard(read.Names);
            var lanes = new Lanes(read.Names, railroad, expected, stored: null, new MaintenanceCalendar(windows));
            lanes.Accept([.. read.Events]);
            lanes.Finish();

            List<TrainMovement> written = [];
            var timeline = new Timeline(territory, read.Names, start: null, new TimelineDepth(EventsPerSnapshot: 16));
            var epoch = new OwnershipEpoch(new OwnershipClaim("", 0, "", Times.Never));
            var changelog = new MovementChangelog(epoch, row => written.Add(row.Movement));
            void JudgeUnder(params MaintenanceWindow[] planned)
            {
                Assert.Null(timeline.Reschedule(new MaintenanceSchedule(planned)));
                timeline.AdvanceTo(timeline.NewestThrough(long.MaxValue));
                changelog.Publish(timeline.Verdicts.Movements, timeline.RevisedAfter);
                timeline.RevisedAfter = timeline.Through;
            }

            var arrivals = read.Events.GroupBy(e => e.Time).Select((events, index) => (events, At: index + Lateness(dice)));
            foreach (var together in arrivals.OrderBy(arrival => arrival.At).Chunk(1 + (read.Events.Count / 60)))
            {
                timeline.Add([.. together.SelectMany(arrival => arrival.events)], []);
                JudgeUnder(dice.Next(8) == 0 ? [Window()] : windows);
            }

            JudgeUnder(windows);
            var standing = timeline.Verdicts.Findings.Select(judged => judged.Verdict).Where(finding => finding.WithdrawnReason is null);
            Assert.Equal(Heard.Json(expected.Findings), Heard.Json(standing));
            Assert.Equal(Standing(expected.Movements), Standing(written));
        }
    }

    private static int Lateness(Random dice) => dice.Next(5) == 0 ? dice.Next(30) : 0;

    private static IEnumerable<TrainMovement> Standing(IEnumerable<TrainMovement> states) =>
        states.GroupBy(state => MovementKey.Of(state), (_, own) => own.Last()).Where(movement => !movement.Withdrawn)
            .OrderBy(movement => (movement.Entered, movement.Site, movement.Track));
}
