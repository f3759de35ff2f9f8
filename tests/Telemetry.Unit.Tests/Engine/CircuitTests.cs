using CsCheck;
using Telemetry.Detection.Logic;
using Telemetry.Detection.Plants;
using Telemetry.Detection.State;

namespace Telemetry.Tests;

public sealed class CircuitTests
{
    private static readonly Truth[] Truths = [Truth.False, Truth.Unknown, Truth.True];
    private static readonly Territory Harbor = Scenario.Territories().Named("harbor")!;

    /// <summary>With few points and many gates, one point reaches more than the 64 that are worked out at a time.</summary>
    [Theory]
    [InlineData(3, 300)]
    [InlineData(20, 100)]
    public void Any_logic_has_the_value_and_history_of_working_it_all_out_after_each_frame(int points, int gates) => Gen.Int.Sample(
        seed =>
        {
            var (dice, plant) = (new Random(seed), new Plant(Harbor, new NameTable(), new Heard()));
            var circuit = plant.Circuit;
            var logic = RandomLogic(circuit, dice, points, gates);
            var spies = logic.ConvertAll(node => (Any: new Spy(plant, node.Fact, Cue.Any), Rise: new Spy(plant, node.Fact, Cue.True)));
            circuit.Seal();

            var inputs = Enumerable.Repeat(Truth.Unknown, points).ToArray();
            for (var now = 1; now <= 60; now++)
            {
                var before = WorkOut(logic, inputs);
                circuit.AdvanceTo(now);
                foreach (var point in Enumerable.Range(0, points).Where(_ => dice.Next(points) < 2))
                    circuit.Drive(logic[point].Fact, inputs[point] = Truths[dice.Next(3)]);
                circuit.CompleteStep();

                foreach (var (index, value) in WorkOut(logic, inputs).Index())
                {
                    var (fact, changed) = (logic[index].Fact, value != before[index]);
                    Assert.Equal((value, changed), (fact.Value, fact.Since == now));
                    Assert.Equal(changed ? [(before[index], value)] : [], spies[index].Any.Take());
                    Assert.Equal(changed && value == Truth.True ? [(before[index], value)] : [], spies[index].Rise.Take());
                }
            }
        },
        iter: 30);

    [Fact]
    public void Alarms_come_by_time_and_then_by_wiring_from_the_first_time_to_the_last() => Gen.Select(
        Gen.OneOf(Gen.Long[0, 5], Gen.Long[0, Times.End - 1], Pick.From(Times.Never, Times.End - 1)),
        Gen.OneOf(Gen.Int[0, 5], Gen.Const((1 << Alarms.IndexBits) - 1)),
        Gen.Int[0, 2]).Array[0, 200].Sample(steps =>
    {
        var (alarms, expected) = (new Alarms(), new List<(long Time, int Watch)>());
        foreach (var (time, watch, turn) in steps)
        {
            alarms.Add(time, watch);
            expected.Add((time, watch));
            expected.Sort();
            if (turn > 0) continue;
            Assert.Equal(expected[0], (alarms.Next, alarms.Take()));
            expected.RemoveAt(0);
        }

        Assert.Equal(expected, expected.ConvertAll(_ => (alarms.Next, alarms.Take())));
        Assert.Equal(long.MaxValue, alarms.Next);
    });

    private static List<Node> RandomLogic(Circuit circuit, Random dice, int points, int gates)
    {
        List<Node> logic = [.. Enumerable.Range(0, points).Select(_ => new Node(circuit.Point(Truth.Unknown), false, []))];
        while (logic.Count < points + gates)
        {
            (int Node, bool Not)[] operands =
                [.. Enumerable.Range(0, dice.Next(2, 7)).Select(_ => (dice.Next(logic.Count), dice.Next(2) == 0))];
            Fact[] facts = [.. operands.Select(operand => operand.Not ? !logic[operand.Node].Fact : logic[operand.Node].Fact)];
            var any = dice.Next(2) == 0;
            logic.Add(new Node(any ? circuit.Any(facts) : circuit.All(facts), any, operands));
        }

        return logic;
    }

    private static List<Truth> WorkOut(List<Node> logic, Truth[] inputs)
    {
        static Truth Not(Truth value) => Truths[2 - Array.IndexOf(Truths, value)];
        List<Truth> values = [.. inputs];
        foreach (var gate in logic.Skip(inputs.Length))
        {
            var operands = gate.Operands.Select(operand => operand.Not ? Not(values[operand.Node]) : values[operand.Node]);
            values.Add(gate.IsAny ? operands.Max() : operands.Min());
        }

        return values;
    }

    private sealed record Node(Fact Fact, bool IsAny, (int Node, bool Not)[] Operands);

    private sealed class Spy : Watch
    {
        private readonly Fact _fact;
        private List<(Truth, Truth)> _seen = [];

        public Spy(Plant plant, Fact fact, Cue cue) : base(plant)
        {
            _fact = fact;
            if (cue == Cue.True) ListenForRise(fact);
            else Listen(fact);
        }

        public List<(Truth, Truth)> Take() => Interlocked.Exchange(ref _seen, []);

        public override void Update() => _seen.Add((_fact.Before, _fact.Value));

        protected override void SerializeOwn(StateSerializer state)
        {
        }
    }
}
