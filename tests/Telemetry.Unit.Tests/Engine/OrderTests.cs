using CsCheck;
using Telemetry.Detection.Ordering;
using Telemetry.Simulation.Options;
using Telemetry.Streaming.Batch;

namespace Telemetry.Tests;

public sealed class OrderTests
{
    private static readonly Simulated Day =
        Simulated.Run(new SimulationOptions { Territories = 2, Faults = 23, Duration = TimeSpan.FromHours(20) });

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Shuffling_splitting_and_repeating_change_no_finding(bool withSeq)
    {
        var lines = withSeq ? Day.Lines : [.. Day.Lines.Select(line => line[..(line.LastIndexOf(',') + 1)])];
        var expected = await Analyzed.OfAsync(Day.Railroad, [Simulated.File(lines)]);
        Assert.True(expected.Findings.Count > 30);

        await Gen.Select(
            Gen.Int, Gen.Int[1, 5], Pick.From(0, 5, 500, lines.Length), Gen.Int[0, 3000], Pick.From(640, 1 << 20), Gen.Int[1, 3])
            .SampleAsync(
                async (seed, files, reach, repeats, inMemory, workers) =>
                {
                    var dice = new Random(seed);
                    var placed = lines.Index().ToList();
                    placed.AddRange([.. Enumerable.Range(0, repeats).Select(_ => placed[dice.Next(lines.Length)])]);
                    var parts = placed.OrderBy(line => line.Index + dice.Next(reach)).GroupBy(_ => dice.Next(files), line => line.Item);

                    var options = new AnalysisOptions { SortInMemory = inMemory, Workers = workers };
                    var actual = await Analyzed.OfAsync(Day.Railroad, parts.Select(Simulated.File), options);

                    Assert.Equal(expected.Json, actual.Json);
                    Assert.Equal(repeats, actual.Repeats);
                },
                iter: 25,
                threads: 1);
    }

    [Fact]
    public async Task Rejections_and_warnings_are_told_once_although_a_disordered_log_is_read_twice()
    {
        var log = Simulated.File(["junk", "0,NOBODY,X,1,", .. Day.Lines.Reverse(), "more junk"]);

        var analyzed = await Analyzed.OfAsync(Day.Railroad, [log]);

        Assert.True(analyzed.Sorted);
        Assert.Equal([2, Day.Lines.Length + 4], analyzed.Log.Rejections.Select(rejection => rejection.Line));
        Assert.Equal(2, analyzed.Log.Warnings.Count);
    }

    [Theory]
    [InlineData("010", "010")]
    [InlineData("001100", "010")]
    [InlineData("1010", "1010")]
    [InlineData("010|010", "010")]
    [InlineData("10|10", "10")]
    [InlineData("01|010", "010")]
    [InlineData("010|10", "010")]
    [InlineData("010|01", "010")]
    [InlineData("0|1|0", "010")]
    [InlineData("0|10", "010")]
    public void Within_one_timestamp_a_download_is_believed_and_another_adds_only_what_is_new(string deliveries, string expected)
    {
        var heard = new Heard();
        var sequencer = new Sequencer(null, heard.Names);
        foreach (var (delivery, values) in deliveries.Split('|').Index())
        {
            foreach (var value in values)
            {
                sequencer.TryAdd(
                    new Event { Time = 1, Seq = Event.NoSeq, Value = Value.FromNumber(value - '0'), Delivery = (ushort)delivery });
            }
        }

        sequencer.Release(long.MaxValue, heard);

        Assert.Equal(expected, string.Concat(heard.Events.Select(e => e.Value.ToText(heard.Names))));
        Assert.Equal(Enumerable.Range(0, expected.Length), heard.Events.Select(e => (int)e.Ordinal));
    }

    [Fact]
    public void A_counter_that_wraps_within_one_timestamp_keeps_its_order()
    {
        var heard = new Heard();
        var territory = new Territory { Name = "t", Recorders = { new Recorder("U", "U") { SeqWraps = 128 } } };
        var sequencer = new Sequencer(territory, heard.Names);
        foreach (var seq in new[] { 1, 127, 0, 126 }) sequencer.TryAdd(new Event { Time = 1, Unit = heard.Names.Intern("U"), Seq = seq });

        sequencer.Release(long.MaxValue, heard);

        Assert.Equal([126, 127, 0, 1], heard.Events.Select(e => e.Seq));
    }
}
