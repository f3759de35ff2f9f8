using System.Security.Cryptography;
using System.Text;
using Telemetry.Model.Events;

namespace Telemetry.Model.Findings;

internal enum Severity { Info, Warning, Critical }

/// <summary>The section of 49 CFR that a finding falls under, and the FRA's defect code where it gives one.</summary>
internal sealed record Citation(string? Section, string? DefectCode = null)
{
    /// <summary>From a defect code such as 0309-02, whose first part is the section.</summary>
    public static Citation Defect(string code) => new($"236.{code[1..4]}", $"236-{code}");
}

internal sealed record Evidence(long Time, string Unit, string Point, string Value, long? Seq)
{
    public static Evidence Of(in Event heard, NameTable names) =>
        new(heard.Time, names[heard.Unit], names[heard.Point], heard.Value.ToText(names), heard.Seq == Event.NoSeq ? null : heard.Seq);
}

/// <summary>What tells one finding of a territory from another.</summary>
internal readonly record struct FindingKey(string Rule, string Site, string Subject, long Start);

/// <summary>One breach or symptom, as it stands. A later state of the same finding has the same <see cref="Id"/>.</summary>
internal sealed record Finding
{
    public required Rule Rule { get; init; }

    public required string Territory { get; init; }

    public required string Site { get; init; }

    public required string Subject { get; init; }

    public required long Start { get; init; }

    public long? End { get; init; }

    public double? Measured { get; init; }

    public double? Limit { get; init; }

    public string? Measure { get; init; }

    public required Citation Citation { get; init; }

    /// <summary>Why the finding no longer stands; null while it does.</summary>
    public string? WithdrawnReason { get; init; }

    public required string Summary { get; init; }

    public TrainIdentity? Train { get; init; }

    public IReadOnlyList<Evidence> Evidence { get; init; } = [];

    public FindingKey Key => new(Rule.Name, Site, Subject, Start);

    public bool IsOpen => End is null && WithdrawnReason is null;

    /// <summary>Stores and reports hold these ids, so the recipe can never change.</summary>
    public string Id => Convert.ToHexStringLower(
        SHA256.HashData(Encoding.UTF8.GetBytes($"{Territory}\n{Rule.Name}\n{Site}\n{Subject}\n{Times.Iso(Start)}")), 0, 16);

    public bool SaysTheSameAs(Finding other) => this with { Evidence = other.Evidence } == other && Evidence.SequenceEqual(other.Evidence);

    /// <summary>By start, then by the rest of what makes the id.</summary>
    public static int Compare(Finding a, Finding b) =>
        a.Start != b.Start ? a.Start.CompareTo(b.Start)
        : string.CompareOrdinal(a.Territory, b.Territory) is not 0 and var territory ? territory
        : string.CompareOrdinal(a.Site, b.Site) is not 0 and var site ? site
        : string.CompareOrdinal(a.Rule.Name, b.Rule.Name) is not 0 and var rule ? rule
        : string.CompareOrdinal(a.Subject, b.Subject);
}
