namespace Telemetry.Detection.Plants;

/// <summary>A condition that is no element's state, made an element so that a finding can cite it.</summary>
internal sealed class Indication(Condition condition) : Element
{
    public override IEnumerable<Condition> Conditions => [condition];
}
