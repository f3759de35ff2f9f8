using Telemetry.Model.Territories;

namespace Telemetry.Model.Findings;

/// <summary>What a rule is called and stands for. Its logic is in Telemetry.Detection.</summary>
/// <param name="Subject">The kind of thing that its findings are about.</param>
/// <param name="Basis">Every citation that a finding of this rule can carry.</param>
internal sealed partial record Rule(string Name, Severity Severity, string Subject, string Meaning, IReadOnlyList<Citation> Basis)
{
    public ReportFacts? Facts { get; private init; }

    /// <summary>A candidate for a report under 49 CFR 233.7.</summary>
    public bool Reportable => Facts is not null;

    /// <summary>A signal showed what it should not have, as opposed to a lock, a track circuit or a brake failing.</summary>
    public bool IsOfAspect => Facts?.Intended is not null;

    /// <summary>Where a finding of it is an instant, the seconds that it measures ran before that instant.</summary>
    public bool MeasuresTimeBefore { get; private init; }

    public RecordFlaw? Flaw { get; private init; }

    public bool IsOnboard => Subject == "locomotive";

    public bool IsOfWholeSite => Subject == "site";

    public static Rule? Named(string name) => Defined.Find(rule => rule.Name == name);

    /// <summary>Reads a section, such as 236.51, or a defect code, such as 0309-02.</summary>
    public static Citation ParseBasis(string basis) => basis.Contains('-') ? Citation.Defect(basis) : new Citation(basis);

    /// <summary>Picks from <see cref="Basis"/> by section or defect code, so that a rule cannot cite what it does not list.</summary>
    public Citation Cite(string basis) => Basis.First(ParseBasis(basis).Equals);

    /// <summary>The elements of a site that its findings can be about.</summary>
    public IEnumerable<Element> SubjectsAt(Site site) => Subject switch
    {
        "track" => site.Tracks,
        "switch" => site.Switches,
        "signal" => site.Signals,
        _ => [],
    };
}
