namespace Telemetry.Drafting;

/// <summary>Two tracks that may adjoin, and each time that a train may have moved from the first to the second.</summary>
internal sealed class Link(TrackUse from, TrackUse to)
{
    public TrackUse From { get; } = from;

    public TrackUse To { get; } = to;

    public List<(Visit From, Visit To)> Moves { get; } = [];

    /// <summary>Every train on one of the two passed to or from the other, as at any joint but one between two switches.</summary>
    public bool IsComplete { get; set; }

    public bool IsLocal => From.Track.Site == To.Track.Site;

    public bool IsChosen { get; private set; }

    public bool IsSure { get; private set; }

    /// <summary>The moves that are now taken to have happened.</summary>
    public int Taken => Moves.Count(move => move.From.Next == move.To);

    /// <summary>
    /// The moves that would account for something more, perhaps by making an earlier pairing give way to its alternative.
    /// </summary>
    public IEnumerable<(Visit From, Visit To)> Open => Moves.Where(move =>
        move.From.Next is null ? move.To.Previous is null || move.To.Previous.OtherNext is not null
        : move.To.Previous is null && move.From.Next.OtherPrevious is not null);

    public Link Choose(bool isSure)
    {
        (IsChosen, IsSure) = (true, isSure);
        foreach (var (first, second) in Open)
        {
            var (displacedFirst, displacedSecond) = (second.Previous, first.Next);
            displacedFirst?.PassTo(displacedFirst.OtherNext!);
            displacedSecond?.OtherPrevious!.PassTo(displacedSecond);
            first.PassTo(second);
        }

        foreach (var (first, second) in Moves)
        {
            first.PossibleNext.Add(second);
            second.PossiblePrevious.Add(first);
        }

        return this;
    }
}

/// <summary>A track's occupancies, and how many still lack a track before or after.</summary>
internal sealed class TrackUse
{
    public TrackUse(DraftTrack track, int number)
    {
        (Track, Number, All) = (track, number, track.Trains.All.ConvertAll(spell => new Visit(this, spell)));
        (Unheralded, Unfollowed) = (track.Trains.Starts.Count(), track.Trains.Ends.Count());
        Whole = All.Count(visit => visit.IsWhole);
    }

    public DraftTrack Track { get; }

    public int Number { get; }

    public List<Visit> All { get; }

    /// <summary>How many were seen from start to end.</summary>
    public int Whole { get; }

    public int Unheralded { get; set; }

    public int Unfollowed { get; set; }

    public bool IsAllIn(HashSet<Visit> passed) =>
        All.Count(passed.Contains) is > 0 and var count && count >= 0.95 * All.Count(visit => visit.IsWhole || passed.Contains(visit));
}

/// <summary>One occupancy of one track, and those that its train is taken to have come from and gone to.</summary>
internal sealed class Visit(TrackUse of, Spell spell)
{
    public TrackUse Of { get; } = of;

    public Spell Spell { get; } = spell;

    public bool IsWhole => Spell is { Began: true, Ended: true };

    /// <summary>Those that its train may have come from over a complete link, chosen or not.</summary>
    public List<Visit> Behind { get; } = [];

    public List<Visit> PossibleNext { get; } = [];

    public List<Visit> PossiblePrevious { get; } = [];

    public Visit? Next { get; private set; }

    public Visit? Previous { get; private set; }

    public Visit? OtherNext => PossibleNext.Find(other => other.Previous is null);

    public Visit? OtherPrevious => PossiblePrevious.Find(other => other.Next is null);

    public void PassTo(Visit next)
    {
        Part();
        next.Previous?.Part();
        (Next, next.Previous) = (next, this);
        Of.Unfollowed--;
        next.Of.Unheralded--;
    }

    private void Part()
    {
        if (Next is null) return;
        Of.Unfollowed++;
        Next.Of.Unheralded++;
        Next.Previous = null;
        Next = null;
    }
}
