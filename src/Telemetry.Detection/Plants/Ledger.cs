using Telemetry.Detection.Findings;
using Telemetry.Detection.State;
using Telemetry.Model.Serialization;

namespace Telemetry.Detection.Plants;

/// <summary>A territory's findings, for as long as they can still end, grow or be withdrawn.</summary>
internal sealed class Ledger(Plant plant, IVerdicts verdicts)
{
    /// <summary>Two forms of one rule can raise the same finding a few seconds apart; an entry outlives that.</summary>
    private const long Linger = Times.Minute;

    private const int MostEvidence = 200;

    private readonly Dictionary<FindingHandle, Entry> _entries = [];
    private readonly Dictionary<FindingKey, Entry> _byIdentity = [];
    private long _issued;
    private int _sweepAt = 16;

    public IEnumerable<Finding> Findings => InOrder().Where(entry => entry.HeldBackFor is null).Select(entry => entry.Finding);

    public bool IsEmpty => _entries.Count == 0;

    private long Now => plant.Circuit.Now;

    public FindingHandle Raise(Claim claim, Watch? owner)
    {
        if (plant.Territory.Disabled.Contains(claim.Rule.Name)) return default;
        if (plant.Visit?.Covers(claim.CausedAt ?? claim.Start) == false) return default;

        var grounds = GroundsOf(claim);
        if (IsInDoubt(grounds)) return default;

        var finding = Draft(claim, grounds);
        if (!_byIdentity.TryGetValue(finding.Key, out var entry))
        {
            var heldBack = IsHeldBack(claim);
            if (heldBack && claim.End is not null) return default;
            if (_entries.Count >= _sweepAt) Sweep();
            entry = new Entry(new FindingHandle(++_issued), owner?.Index, claim.Timed, grounds, finding)
            {
                HeldBackFor = heldBack ? plant.Work.Await(claim.Element!) : null,
            };
            Add(entry);
            Update(entry, finding);
        }
        else if (entry.Holders == 0 && !(finding.End <= entry.Finding.End))
        {
            Update(entry, finding);
        }

        if (claim.End is null) entry.Holders++;
        return entry.Handle;
    }

    /// <summary>Whether the claim rests on a stretch that is already known to have been unknown.</summary>
    public bool IsInDoubt(Claim claim) => IsInDoubt(GroundsOf(claim));

    public void End(ref FindingHandle handle, long at)
    {
        if (handle == default) return;
        if (_entries.TryGetValue(handle, out var entry) && --entry.Holders == 0) Close(entry, at);
        handle = default;
    }

    /// <summary>Adds a sentence to an open finding, unless it is there already.</summary>
    public void Add(FindingHandle handle, string sentence, Element shownBy)
    {
        if (_entries.TryGetValue(handle, out var entry) && !entry.Finding.Summary.Contains(sentence, StringComparison.Ordinal))
            Amend(handle, $"{entry.Finding.Summary} {sentence}", shownBy, entry.Finding.Measured);
    }

    /// <summary>Tells more of an open finding. Of a long story, the beginning and the end are kept as evidence.</summary>
    public void Amend(FindingHandle handle, string summary, Element shownBy, double? measured)
    {
        if (!_entries.TryGetValue(handle, out var entry)) return;
        var evidence = Merge(entry.Finding.Evidence, Points.Evidence(plant.Points.Of(shownBy), entry.Finding.Start));
        if (evidence.Length > MostEvidence) evidence = [.. evidence[..(MostEvidence / 2)], .. evidence[^(MostEvidence / 2)..]];
        Update(entry, entry.Finding with { Summary = summary, Measured = measured, Evidence = evidence });
    }

    public void Withdraw(FindingHandle handle, string reason)
    {
        if (!_entries.TryGetValue(handle, out var entry)) return;
        Remove(entry);
        Update(entry, entry.Finding with { WithdrawnReason = reason });
    }

    /// <summary>Raises the warnings that were held back during work and have outlasted it.</summary>
    /// <returns>Whether any are still held back.</returns>
    public bool RaiseHeldBack(Func<int, bool> workIsOver)
    {
        var waiting = false;
        foreach (var entry in InOrder())
        {
            if (entry.HeldBackFor is not { } element) continue;
            if (!workIsOver(element))
            {
                waiting = true;
                continue;
            }

            entry.HeldBackFor = null;
            Update(entry, entry.Finding with { Summary = $"{entry.Finding.Summary} It began during work there, and has outlasted it." });
        }

        return waiting;
    }

    /// <summary>An open finding turns out, as it ends, to be another defect. <see cref="End"/> tells of both changes.</summary>
    public void Reclassify(FindingHandle handle, string basis, string summary)
    {
        if (_entries.TryGetValue(handle, out var entry))
            entry.Finding = entry.Finding with { Citation = entry.Finding.Rule.Cite(basis), Summary = summary };
    }

    /// <summary>Some points were unknown from a time past: withdraws what rested on them, and cuts short what ran on.</summary>
    public void Doubt(Func<RecordedPoint, bool> doubted, long from, string reason)
    {
        foreach (var entry in InOrder())
        {
            var grounds = entry.Grounds.Where(ground => doubted(PointOf(ground))).ToList();
            if (grounds.Exists(ground => ground.Through > from))
            {
                Withdraw(entry.Handle, reason);
                if (entry.Owner is { } owner) plant.Circuit.WatchAt(owner).Withdrawn(entry.Handle);
            }
            else if (grounds.Exists(ground => !ground.Wayside) && entry.Timed && entry.Finding.End > from)
            {
                Update(entry, Ended(entry.Finding, from, timed: true));
            }
        }
    }

    /// <summary>Gives an earlier judge's finding in place of the open one for the same fault, whose start may differ.</summary>
    /// <param name="inherited">Those that are being taken over, none of which may be given away to another.</param>
    /// <returns>Whether there was one.</returns>
    public bool TakeOver(Finding earlier, IReadOnlySet<FindingKey> inherited)
    {
        bool IsTheSameFault(Entry other) => other.Finding.IsOpen && !inherited.Contains(other.Finding.Key)
            && other.Finding.Key with { Start = earlier.Start } == earlier.Key;

        if (_byIdentity.TryGetValue(earlier.Key, out var entry) && !(entry.Finding.IsOpen && earlier.IsOpen)) return true;
        entry ??= InOrder().Find(IsTheSameFault);
        if (entry is null) return false;
        Remove(entry);
        (entry.Finding, entry.HeldBackFor) = (earlier with { End = null }, null);
        Add(entry);
        return true;
    }

    /// <summary>Enters an earlier judge's open finding, for a watch to end. It was proved then, so it rests on nothing here.</summary>
    public FindingHandle Reopen(Finding earlier, Watch owner, bool timed, params Element[] shownBy)
    {
        Ground[] grounds = [.. shownBy.SelectMany(element => GroundsOf(element, Times.Never)).Distinct()];
        var entry = new Entry(new FindingHandle(++_issued), owner.Index, timed, grounds, earlier with { End = null }) { Holders = 1 };
        Add(entry);
        return entry.Handle;
    }

    public void ForgetEnded() => InOrder().FindAll(entry => !entry.Finding.IsOpen).ForEach(Remove);

    /// <summary>Lets go of the findings that nothing can change any more.</summary>
    public void Sweep()
    {
        InOrder().FindAll(IsFinal).ForEach(Retire);
        _sweepAt = Math.Max(16, _entries.Count * 2);
    }

    /// <summary>No more events will come, so everything stands as it is.</summary>
    public void Finish() => InOrder().ForEach(Retire);

    public void Serialize(StateSerializer state)
    {
        var entries = InOrder();
        var count = state.Field(ref _issued).Field(ref _sweepAt).Exchange(entries.Count);
        if (state.Restoring) entries.ForEach(Remove);
        for (var index = 0; index < count; index++)
        {
            var saved = state.Restoring ? null : entries[index];
            var (handle, owner, timed, holders, heldBackFor) =
                state.Exchange(saved is null ? default : (saved.Handle, saved.Owner, saved.Timed, saved.Holders, saved.HeldBackFor));
            var grounds = state.Exchange(saved?.Grounds ?? []);
            var json = state.Exchange(saved is null ? [] : FindingJson.Serialize(saved.Finding).ToArray());
            if (saved is not null) continue;
            Add(new Entry(handle, owner, timed, grounds, FindingJson.Parse(json)) { Holders = holders, HeldBackFor = heldBackFor });
        }
    }

    private static Finding Ended(Finding finding, long at, bool timed)
    {
        var end = Math.Max(at, finding.Start);
        return timed && finding.Measure is null or "s"
            ? finding with { End = end, Measured = Times.Seconds(end - finding.Start), Measure = "s" }
            : finding with { End = end };
    }

    private static Evidence[] Merge(IEnumerable<Evidence> first, IEnumerable<Evidence> second) =>
    [
        .. first.Union(second).OrderBy(item => item.Time).ThenBy(item => item.Unit, StringComparer.Ordinal)
            .ThenBy(item => item.Seq).ThenBy(item => item.Point, StringComparer.Ordinal),
    ];

    /// <summary>Where work is under way, each element gives one warning at most.</summary>
    private bool IsHeldBack(Claim claim) => claim is { Rule.Severity: Severity.Warning, Element: { } element }
        && (claim.UsualInWork ? plant.Work.Covers(element, claim.Start) : !plant.Work.MayWarnOf(element, claim.Start));

    private bool IsDuringWork(Claim claim) =>
        claim.Rule.Severity == Severity.Critical && claim.Grounds.Keys.Any(element => plant.Work.Covers(element, claim.Start));

    private bool IsInDoubt(Ground[] grounds) => grounds.Any(ground => UnitOf(ground).WasUnknownAt(ground.Through));

    private Ground[] GroundsOf(Claim claim) =>
        [.. claim.Grounds.SelectMany(ground => GroundsOf(ground.Key, ground.Value ?? Now)).Distinct()];

    /// <summary>A locomotive's findings can rest on the wayside too.</summary>
    private IEnumerable<Ground> GroundsOf(Element element, long through)
    {
        var wayside = plant.Visit is not null && element is not CabChannel;
        return PointsOf(wayside).Of(element).Select(point => new Ground(point.Index, through, wayside));
    }

    private Points PointsOf(bool wayside) => wayside ? plant.Visit!.Wayside.Points : plant.Points;

    private RecordedPoint PointOf(Ground ground) => PointsOf(ground.Wayside).All[ground.Point];

    private Unit UnitOf(Ground ground) => PointOf(ground).Unit;

    private List<Evidence> EvidenceOf(Ground[] grounds, long from) => Points.Evidence(grounds.Select(PointOf), from);

    private Finding Draft(Claim claim, Ground[] grounds)
    {
        var finding = new Finding
        {
            Rule = claim.Rule,
            Territory = plant.Territory.Name,
            Site = claim.Site,
            Subject = claim.Subject,
            Start = claim.Start,
            Measured = claim.Measured is { } measured ? Times.Seconds(measured) : null,
            Limit = claim.Limit is { } limit ? Times.Seconds(limit) : null,
            Measure = (claim.Measured ?? claim.Limit) is null ? null : "s",
            Citation = claim.Basis is { } basis ? claim.Rule.Cite(basis) : claim.Rule.Basis is [var first, ..] ? first : new Citation(null),
            Summary = IsDuringWork(claim) ? $"{claim.Summary} Work was under way." : claim.Summary,
            Train = claim.Train,
            Evidence = Merge(claim.Evidence, EvidenceOf(grounds, claim.EvidenceFrom ?? claim.Start)),
        };
        if (claim.Reading is var (reading, most, measure)) finding = finding with { Measured = reading, Limit = most, Measure = measure };
        return claim.End is { } end ? Ended(finding, end, claim.Timed) : finding;
    }

    private void Close(Entry entry, long at)
    {
        if (entry.HeldBackFor is not null) Remove(entry);
        var ending = EvidenceOf(entry.Grounds, at).Where(item => item.Time == at);
        Update(entry, Ended(entry.Finding, at, entry.Timed) with { Evidence = Merge(entry.Finding.Evidence, ending) });
    }

    private void Update(Entry entry, Finding finding)
    {
        entry.Finding = finding;
        if (entry.HeldBackFor is null) verdicts.Changed(finding);
    }

    private bool IsFinal(Entry entry) => entry.Finding.End is { } end && end < Now - Linger
        && entry.Grounds.All(ground => UnitOf(ground).BeyondDoubtThrough >= Math.Max(ground.Wayside ? 0 : end, ground.Through));

    private void Retire(Entry entry)
    {
        Remove(entry);
        if (entry.HeldBackFor is null) verdicts.Final(entry.Finding);
    }

    private void Add(Entry entry) => _entries[entry.Handle] = _byIdentity[entry.Finding.Key] = entry;

    private void Remove(Entry entry)
    {
        _entries.Remove(entry.Handle);
        _byIdentity.Remove(entry.Finding.Key);
    }

    private List<Entry> InOrder() => [.. _entries.Values.OrderBy(entry => entry.Handle.Number)];

    /// <summary>A point whose state the proof trusts up to a time.</summary>
    private readonly record struct Ground(int Point, long Through, bool Wayside);

    private sealed class Entry(FindingHandle handle, int? owner, bool timed, Ground[] grounds, Finding finding)
    {
        public FindingHandle Handle { get; } = handle;

        public int? Owner { get; } = owner;

        public bool Timed { get; } = timed;

        public Ground[] Grounds { get; } = grounds;

        public Finding Finding { get; set; } = finding;

        /// <summary>How many watches keep it open.</summary>
        public int Holders { get; set; }

        /// <summary>The element at which work is under way, while nobody has been told of this.</summary>
        public int? HeldBackFor { get; set; }
    }
}
