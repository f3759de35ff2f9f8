using Telemetry.Storage;
using Telemetry.Storage.Connections;
using Telemetry.Storage.Tables;

namespace Telemetry.Tests;

public sealed class HistoryTests : LiveTest
{
    private const long March2 = 1_772_409_600_000;

    [Fact]
    public async Task Counts_go_by_the_days_of_the_zone_asked_for_and_searches_take_text_as_text()
    {
        var service = await ServeAsync(
            [Loss("1T", March2 + Times.Hour), Loss("1T", March2 + (7 * Times.Hour)), Loss("O'Hare %", March2 + (9 * Times.Day))], []);
        string[] Days(string query) =>
            [.. service.Json($"/api/v1/history/counts?{query}").Items("periods").Select(day => day.Say("from", "to", "warning"))];

        Assert.Equal("2026-03-02T00:00:00.000Z 2026-03-03T00:00:00.000Z 2", Days("")[0]);
        Assert.Equal(
            [
                "2026-03-01T06:00:00.000Z 2026-03-02T06:00:00.000Z 1", "2026-03-02T06:00:00.000Z 2026-03-03T06:00:00.000Z 1",
                "2026-03-10T05:00:00.000Z 2026-03-11T05:00:00.000Z 1",
            ],
            Days("zone=America/Chicago"));
        Assert.Equal("O'Hare %", Assert.Single(service.Findings("q=o'hare+%25+SHUNT")).Say("subject"));
        Assert.Empty(service.Findings("q=')+OR+1=1+--"));
        Assert.Equal(["1T 2 3", "O'Hare % 1 3"], service.Json("/api/v1/history/tracks").Items()
            .Select(track => track.Say("track", "losses_of_shunt", "longest_s")));
    }

    [Fact]
    public async Task Rankings_are_exact_whatever_was_stored_twice_withdrawn_or_outside_the_span()
    {
        Taken[] throws =
        [
            new("1", 0.1, 9), new("1", 1.5, 4), new("1", 1.5, 4), new("1", 2.6, 5), new("2", 0.6, 7), new("2", 2.9, 20), new("3", 1.2, 30),
            new("3", 1.3, 3), new("3", 1.2, 30, Withdrawn: true),
        ];
        var service = await ServeAsync([], [.. throws.Select(taken => taken with { Kind = MeasurementKind.ThrowToNormal })]);
        string[] Ranked(string query) =>
            [.. service.Json($"/api/v1/history/throws?{query}").Items()
                .Select(points => points.Say("switch", "count", "longest_s", "samples.0.seconds"))];

        Assert.Equal(["2 2 20 7", "1 3 9 9", "3 1 3 3"], Ranked(""));
        Assert.Equal(["2 1 7 7", "1 2 5 4"], Ranked("from=2026-03-02T12:00:00Z&to=2026-03-04T18:00:00Z&limit=2"));
        Assert.Equal(["3 1 3 3"], Ranked("from=2026-03-03T01:00:00Z&to=2026-03-03T09:00:00Z"));
    }

    [Theory]
    [InlineData(40)]
    [InlineData(0.5)]
    public async Task A_drifting_timer_is_warned_of_and_a_steady_slow_or_once_failed_one_is_not(double days)
    {
        var dice = new Random(1);
        IEnumerable<Taken> Runs(string signal, Func<double, double> seconds) => Enumerable.Range(0, 120).Select(run =>
            new Taken(signal, days * run / 120, seconds(run / 120.0) + dice.NextDouble() + (dice.Next(4) == 0 ? dice.Next(900) : 0)));
        var service = await ServeAsync(
            [],
            [
                .. Runs("drifting", part => 181 - (13 * part)), .. Runs("steady", _ => 171), .. Runs("settling", part => 200 - (15 * part)),
                .. Runs("failed", part => part is > 0.95 and < 0.96 ? 20 : 181),
                .. Runs("lately", part => Math.Min(181, 226 - (60 * part))),
            ],
            days);

        var timers = service.Json("/api/v1/history/warnings").Items("timers").ToDictionary(timer => timer.Say("subject"));

        Assert.Equal(["drifting", "lately"], timers.Keys.Order());
        Assert.Equal(162, timers["drifting"].At("limit_s").GetDouble());
        Assert.InRange(
            (timers["drifting"].At("reaches_limit").GetDateTimeOffset().ToUnixTimeMilliseconds() - March2) / (days * Times.Day), 1.3, 1.7);
        Assert.Equal(
            "failed 180 162", service.Json("/api/v1/history/releases").Say("items.0.subject", "items.0.required_s", "items.0.limit_s"));
    }

    [Fact]
    public async Task A_track_is_worsening_if_its_losses_crowd_into_the_last_days_on_separate_occasions()
    {
        IEnumerable<Finding> Losses(string track, params double[] days) =>
            days.Select(day => Loss(track, March2 + (long)(day * Times.Day)));
        var service = await ServeAsync(
            [
                .. Losses("worsening", 3, 20, 29, 31, 32, 33, 33.5, 34),
                .. Losses("chronic", [.. Enumerable.Range(0, 35).Select(day => day + 0.5)]),
                .. Losses("one train", 34, 34.0001, 34.0002, 34.0003, 34.0004), .. Losses("mended", 1, 2, 3, 4, 5, 6),
            ],
            [],
            days: 35);

        Assert.Equal(["worsening 2 6"], service.Json("/api/v1/history/warnings").Items("tracks")
            .Select(track => track.Say("track", "earlier", "recent")));
    }

    [Fact]
    public void Recorders_are_listed_worst_first()
    {
        var service = Serve();
        service.Accept(
        [
            "2026-03-02T12:00:00Z,DRAW,HEARTBEAT,1", "2026-03-02T12:00:00Z,XING,1TR,1,1", "2026-03-02T12:20:00Z,XING,1TR,1,3",
            "2026-03-02T12:20:00Z,STRAY,A,1", "2026-03-02T12:30:00Z,W1,1TR,1",
        ]);

        Eventually(() => Assert.Equal(
            ["DRAW silent 0 1", "MP12 never-heard 0 0", "STRAY unlisted 0 0", "XING faults 1 0", "W1 well 0 0"],
            service.Json("/api/v1/recorders").Items().Select(unit => unit.Say("unit", "state", "gaps", "silences"))
                .Where(unit => unit.StartsWith("MP12", StringComparison.Ordinal) || !unit.Contains("never", StringComparison.Ordinal))));
    }

    private static Finding Loss(string track, long start) => new()
    {
        Rule = Rule.LossOfShunt,
        Territory = "old",
        Site = "W1",
        Subject = track,
        Start = start,
        End = start + 3000,
        Measured = 3,
        Citation = Rule.LossOfShunt.Basis[0],
        Summary = $"Track {track} showed clear.",
    };

    /// <summary>A service on a store that has watched the territory "old" for some days, and holds these.</summary>
    private async Task<Service> ServeAsync(Finding[] findings, Taken[] measurements, double days = 10)
    {
        var (address, names) = (NewDatabase(), new NameTable());
        using var store = await Store.OpenAsync(new StoreAddress(address), create: true, _ => { }, CancellationToken.None);
        await store.ClickHouse.TextAsync(
            new Sql(
                "INSERT INTO event_log (time, unit, territory) "
                    + "SELECT fromUnixTimestamp64Milli(arrayJoin([{a:Int64}, {b:Int64}])), 'U', 'old'",
                ("a", March2), ("b", March2 + (long)(days * Times.Day))),
            CancellationToken.None);
        await store.WriteAsync(
            new FindingRows().With(findings.Select(finding => new StoredFinding(finding, 1, 0))), CancellationToken.None);
        foreach (var some in measurements.Chunk(Math.Max(1, measurements.Length / 9)))
        {
            var rows = some.Select(taken => new StoredMeasurement(
                new Measurement(
                    March2 + (long)(taken.Day * Times.Day), taken.Kind, names.Intern("old"), names.Intern("W1"), names.Intern(taken.Name),
                    0,
                    names.Intern(taken.Name), 180_000, (long)(taken.Seconds * 1000)),
                Revision: taken.Withdrawn ? 2 : 1, 0, taken.Withdrawn));
            await store.WriteAsync(new MeasurementRows(names).With(rows), CancellationToken.None);
        }

        return Start(Repo.Territories, address).Ready();
    }

    private sealed record Taken(
        string Name, double Day, double Seconds, bool Withdrawn = false, MeasurementKind Kind = MeasurementKind.TimeLocking);
}
