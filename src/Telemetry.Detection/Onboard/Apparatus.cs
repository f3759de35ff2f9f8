using Telemetry.Detection.Findings;
using Telemetry.Detection.Logic;
using Telemetry.Detection.Plants;
using Telemetry.Detection.State;

namespace Telemetry.Detection.Onboard;

/// <summary>A locomotive's cab signal, train control or train stop as facts, in the terms that the onboard rules are written in.</summary>
internal sealed class Apparatus : Watch
{
    /// <summary>The FRA's manual allows a speed governor this much, under 236.503.</summary>
    public const double SpeedTolerance = 3;

    /// <summary>How long a crew has to bring a train down to a speed that nothing enforces.</summary>
    public const long SlowingTime = Times.Minute;

    private const int MostDowngrades = 8;

    private readonly Site _site;
    private readonly List<Aspect> _aspects;
    private readonly List<Func<bool>> _unfinished = [];

    // Downgrades that the cab signal has not yet come back from, oldest first, each with the aspect that it fell from.
    private readonly List<(long At, int From)> _downgrades = new(MostDowngrades);
    private int _shown = -1;

    public Apparatus(Plant plant, string unit, FleetEntry fleet) : base(plant)
    {
        (Unit, Fleet) = (unit, fleet);
        _site = new Site { Id = unit, Unit = unit, Kind = default };
        _aspects = [.. fleet.Aspects.Values, .. plant.Visit!.Wayside.Territory.Aspects.Values];
        (Cab, Speed, Volts, Passed) = (Wire("cab"), Wire("speed"), Wire("volts"), Wire("passed"));
        (Penalty, Acknowledge, Suppression) = (Wire("penalty"), Wire("acknowledge"), Wire("suppression"));
        (Audible, CutOut, AbsoluteBlock) = (Wire("audible"), Wire("cut_out"), Wire("absolute_block"));
        (Lead, InCabTerritory) = (Wire("lead"), plant.Circuit.Input(Truth.True));
        Leads = Lead.Point is null ? plant.Circuit.Always : Lead.On;
        InCharge = Leads & InCabTerritory;
        (CutIn, Moving, Signaled) = (InCharge & !CutOut.InUse, Over(0), plant.Circuit.Input(Truth.Unknown));
        Downgraded = plant.Circuit.Input(Truth.False);
        Listen(Cab.Changed);
    }

    public new Plant Plant => base.Plant;

    public string Unit { get; }

    public FleetEntry Fleet { get; }

    public Timing Timing => Plant.Territory.Timing;

    public CabChannel Cab { get; }

    public CabChannel Speed { get; }

    public CabChannel Volts { get; }

    public CabChannel Passed { get; }

    public CabChannel Penalty { get; }

    public CabChannel Acknowledge { get; }

    public CabChannel Suppression { get; }

    public CabChannel Audible { get; }

    public CabChannel CutOut { get; }

    public CabChannel AbsoluteBlock { get; }

    public CabChannel Lead { get; }

    /// <summary>It is the controlling unit, as it is taken to be in a fleet that does not record that.</summary>
    public Fact Leads { get; }

    /// <summary>False from a signal that ends cab signals until it passes another.</summary>
    public Fact InCabTerritory { get; }

    /// <summary>Its apparatus should be protecting a train. The onboard rules rest while it is not.</summary>
    public Fact InCharge { get; }

    /// <summary>In charge, and not cut out.</summary>
    public Fact CutIn { get; }

    public Fact Moving { get; }

    /// <summary>The territory that it is running in has block signals.</summary>
    public Fact Signaled { get; }

    /// <summary>Pulses when the cab signal changes to a more restrictive aspect.</summary>
    public Fact Downgraded { get; }

    public bool HasCabSignal => Cab.Point is not null;

    /// <summary>A train stop that is tripped at signals, and shows nothing between them.</summary>
    public bool IsIntermittent => Fleet.System == OnboardSystem.TrainStop && !HasCabSignal;

    /// <summary>The cab signal, in a form that a snapshot can hold.</summary>
    public int ShownIndex => _shown;

    /// <summary>The cab signal; null while it is unknown.</summary>
    public Aspect? Shown => AspectAt(_shown);

    /// <summary>The speed that the cab signal allows.</summary>
    public double? CabMph => Shown is { Kind: not AspectKind.Proceed } shown ? shown.Mph : null;

    /// <summary>No rule takes longer than this to decide.</summary>
    public long LongestWait => Math.Max(SlowingTime, Fleet.DelayTime) + Timing.Propagation + Timing.Settle;

    public Aspect? AspectAt(int index) => index < 0 ? null : _aspects[index];

    public Fact Over(double mph) => Gauge.Of(Plant, () => Gauge.Exceeds(Speed.Number, mph), Speed.Changed);

    /// <summary>A claim about the locomotive, which rests on these channels and on whether the apparatus was cut out.</summary>
    public Claim Claim(Rule rule, long start, string summary, params CabChannel[] grounds) =>
        new Claim(rule, Unit, Unit, start, $"Locomotive {Unit} {summary}").Citing([.. grounds, CutOut, Lead]);

    /// <summary>For a rule whose cause may have arisen here long before its finding can start.</summary>
    public void FollowWhile(Func<bool> unfinished) => _unfinished.Add(unfinished);

    public bool IsUnfinished() => _unfinished.Exists(static unfinished => unfinished());

    /// <summary>A downgrade needs no answer once the cab signal is back where it was, unless the apparatus latches.</summary>
    public bool NeedsAnswer(long downgradedAt)
    {
        foreach (var (at, _) in _downgrades)
        {
            if (at == downgradedAt) return true;
        }

        return Fleet.Latches || !HasCabSignal;
    }

    public override void Update()
    {
        var before = _shown;
        _shown = Cab.Value is { } value ? IndexOf(value) : -1;
        if (Shown is not { } shown) return;
        while (_downgrades is [.., var last] && _aspects[last.From].IsBetterThan(shown) == false)
            _downgrades.RemoveAt(_downgrades.Count - 1);
        if (AspectAt(before)?.IsBetterThan(shown) != true) return;

        if (_downgrades.Count == MostDowngrades) _downgrades.RemoveAt(0);
        _downgrades.Add((Now, before));
        Plant.Circuit.Pulse(Downgraded);
    }

    protected override void SerializeOwn(StateSerializer state) => state.Field(ref _shown).List(_downgrades);

    private CabChannel Wire(string meaning) =>
        new(Plant, Fleet.Points.TryGetValue(meaning, out var name) ? new Point(Unit, name) : null) { Site = _site, Id = meaning };

    /// <summary>An aspect may be named for its code rate, such as 180.</summary>
    private int IndexOf(Value value)
    {
        for (var index = 0; index < _aspects.Count; index++)
        {
            if (Plant.Points.Reads(value, _aspects[index].Name)) return index;
        }

        return -1;
    }
}
