namespace Telemetry.Detection.Findings;

/// <summary>What a rule says happened. The Ledger makes a finding of it.</summary>
internal sealed record Claim(Rule Rule, string Site, string Subject, long Start, string Summary)
{
    public Claim(Rule rule, Element subject, long start, string summary) : this(rule, subject.Site.Id, subject.Id, start, summary)
    {
        Element = subject;
        Grounds[subject] = null;
    }

    /// <summary>Its subject, if that is a track, switch or signal.</summary>
    public Element? Element { get; }

    /// <summary>A section or defect code from the rule's basis; by default its first.</summary>
    public string? Basis { get; init; }

    /// <summary>Null while it lasts.</summary>
    public long? End { get; init; }

    /// <summary>In milliseconds, as is <see cref="Limit"/>.</summary>
    public long? Measured { get; init; }

    public long? Limit { get; init; }

    /// <summary>For a measure that is not a time.</summary>
    public (double Measured, double Limit, string Measure)? Reading { get; init; }

    /// <summary>When its cause arose, if before <see cref="Start"/>. It belongs to where its locomotive was then.</summary>
    public long? CausedAt { get; init; }

    /// <summary>It lasts as long as a condition is known to be true, and its length is its measure.</summary>
    public bool Timed { get; init; }

    /// <summary>When the story begins, if that is before <see cref="Start"/>.</summary>
    public long? EvidenceFrom { get; init; }

    public TrainIdentity? Train { get; init; }

    /// <summary>Maintainers and their vehicles cause it all the time, so during their work it is raised only if it outlasts that.</summary>
    public bool UsualInWork { get; init; }

    /// <summary>Evidence that belongs to no element.</summary>
    public IReadOnlyList<Evidence> Evidence { get; init; } = [];

    /// <summary>
    /// The elements that prove it, each with the time up to which the proof trusts its state; null is now. Their events are
    /// the evidence, and a gap in their recorders before that time withdraws the finding.
    /// </summary>
    public Dictionary<Element, long?> Grounds { get; } = [];

    public Claim Citing(Element element, long? through = null) => Citing([element], through);

    public Claim Citing(IEnumerable<Element> elements, long? through = null)
    {
        foreach (var element in elements) Grounds[element] = through;
        return this;
    }

    /// <summary>Cites what shows that a signal was displayed on this route.</summary>
    public Claim Citing(Route route, long? through = null) =>
        Citing(route.Signal, through).Citing(route.Switches.Select(entry => entry.Switch), through);
}
