using Telemetry.Storage;
using Telemetry.Storage.Connections;
using Telemetry.Storage.Live;
using Telemetry.Storage.Tables;
using Telemetry.Streaming;

namespace Telemetry.Tests;

public sealed class TrainStoreTests : LiveTest
{
    private const long Noon = 1_772_452_800_000;

    [Fact]
    public async Task The_last_state_of_each_movement_stands_in_one_row_and_is_read_back_as_it_was_written()
    {
        var (address, names, cancel) = (NewDatabase(), new NameTable(), CancellationToken.None);
        using var store = await Store.OpenAsync(new StoreAddress(address), create: true, _ => { }, cancel);
        var (site, track) = (names.Intern("O'Hare"), names.Intern("1T"));
        TrainMovement Stay(long entered, long? exited = null) => new(
            names.Intern("t"), site, track, Noon + entered, Noon + exited ?? Times.Never, site, track, Noon + entered, 0, 0);
        async Task WriteAsync(params TrainMovement[] states)
        {
            var writer = new TrainMovementWriter(store, names, revision: 0, covers: _ => true);
            await writer.AddAsync(states.Select(state => new Judged<TrainMovement>(state, Noon + 9000)), cancel);
            await writer.FinishAsync(cancel);
        }

        var corrected = Stay(0, 1500) with { Direction = names.Intern("east"), Locomotive = names.Intern("4410") };
        var phantom = Stay(2000) with { Withdrawn = true };
        await WriteAsync(Stay(0), Stay(0, 1000), Stay(2000), phantom, Stay(0, 1200), corrected, Stay(3000), Stay(3000, 4000), Stay(5010));

        // As a shorter log would give it.
        await WriteAsync(Stay(3000));

        string Name(long since) => TrainIdentity.Name("O'Hare", "1T", Noon + since);
        Assert.Equal(
            [
                $"2026-03-02T12:00:00.000Z,2026-03-02T12:00:01.500Z,t,O'Hare,1T,{Name(0)},east,4410",
                $"2026-03-02T12:00:03.000Z,2026-03-02T12:00:04.000Z,t,O'Hare,1T,{Name(3000)},,",
                $"2026-03-02T12:00:05.010Z,,t,O'Hare,1T,{Name(5010)},,",
            ],
            Sigtel.Query(address, "SELECT * FROM train_movements ORDER BY entered").Select(row => row.Replace("\"", "")));
        Task<List<Judged<TrainMovement>>> JudgedAfterAsync(long time) =>
            new VerdictReader(store, names).MovementsAsync(new VerdictRange("t", time, Times.End), cancel);
        Assert.Equal(
            [corrected, phantom, Stay(3000, 4000), Stay(5010)],
            (await JudgedAfterAsync(Noon + 8999)).Select(row => row.Verdict).OrderBy(row => row.Entered));
        Assert.Empty(await JudgedAfterAsync(Noon + 9000));

        await new HistoryRepairs(store).WithdrawMovementsAsync(new VerdictRange("t", Noon, Noon + 5009), sites: null, revision: 10, cancel);
        Assert.Equal(["0", "5"], Sigtel.Query(address, "SELECT toSecond(entered) FROM train_movements ORDER BY entered"));
    }

    [Fact]
    public async Task The_train_of_a_finding_is_read_back_whole()
    {
        var cancel = CancellationToken.None;
        using var store = await Store.OpenAsync(new StoreAddress(NewDatabase()), create: true, _ => { }, cancel);
        var train = new TrainIdentity("W1/AT@2026-03-02T12:00:00.000Z", "east", "4410", "W1/AT@2026-03-02T12:05:00.000Z");
        var finding = Scenes.Judge("cowan", Scenes.Lines("cowan")).Findings[0] with { Train = train };

        await store.WriteAsync(new FindingRows().With([new StoredFinding(finding, Revision: 1, finding.Start)]), cancel);

        Assert.Equal(train, Assert.Single(await new StoredVerdicts(store).NamedAsync([finding.Id], cancel)).Train);
    }

    [Fact]
    public void Reprocessing_brings_the_movements_into_line_with_a_corrected_territory()
    {
        var (territory, lines) = (Scenes.Territory("fort-totten-collision"), Scenes.Lines("fort-totten-collision"));
        var store = Scratch["store"];
        var wrong = Scratch.Write("wrong.yaml", File.ReadAllText(territory).Replace("336T]", "999T]").Replace("id: 336T", "id: 999T"));
        RunAnalyze(lines, wrong, maintenance: null, "--store", store);
        Assert.Equal(["2"], Sigtel.Query(store, "SELECT count() FROM train_movements WHERE track = '999T'"));

        Sigtel.Run("reprocess", "--territory", territory, "--store", store).Expect(0);

        AssertStoreAgrees(store, lines, territory);
    }
}
