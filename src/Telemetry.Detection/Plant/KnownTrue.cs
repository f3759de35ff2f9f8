namespace Telemetry.Detection;

/// <summary>False while its condition is unknown, as a bit that excuses something must not blind the rules by going unreported.</summary>
internal sealed class KnownTrue : Watch
{
    private readonly Fact _fact;
    private readonly Fact _known;

    private KnownTrue(Plant plant, Fact fact) : base(plant)
    {
        (_fact, _known) = (fact, plant.Circuit.Input(Truth.False));
        Listen(fact);
    }

    public static Fact Of(Plant plant, Condition? condition) =>
        condition is null ? !plant.Circuit.Always : new KnownTrue(plant, plant.Is(condition))._known;

    public override void Update() => Plant.Circuit.Drive(_known, _fact.IsTrue ? Truth.True : Truth.False);

    protected override void KeepOwn(Keeper keeper)
    {
    }
}
