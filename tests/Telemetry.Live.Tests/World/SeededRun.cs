using Telemetry.Storage.Actions;

namespace Telemetry.Live.Tests;

/// <summary>One seed of the simulation: some days of traffic, sent to a cluster to which mishaps happen while it is busy.</summary>
internal sealed class SeededRun : IDisposable
{
    private const long Retention = 40 * Times.Hour;

    /// <summary>About how many times the recorders' gateway sends.</summary>
    private const int Sendings = 60;
    private const int MostEdits = 5;

    private static readonly long Epoch = new DateTimeOffset(2026, 3, 2, 0, 0, 0, TimeSpan.Zero).ToUnixTimeMilliseconds();

    private readonly Random _dice;
    private readonly List<Line> _unsent;
    private readonly List<(long At, List<Line> Lines)> _held = [];
    private readonly Dictionary<string, long> _downUntil = [];
    private readonly List<(long At, Action Mend)> _mending = [];
    private readonly Mishap[] _allowed;
    private readonly bool _isBacklog;
    private readonly long _start;
    private int _edits;

    public SeededRun(int seed)
    {
        _dice = new Random(seed);
        var (hasBroker, hasLine) = (_dice.Next(4) > 0, _dice.Next(2) == 0);
        _allowed = [.. Enum.GetValues<Mishap>().Where(mishap => _dice.Next(mishap < Mishap.BackdatedWindow ? 2 : 6) == 0)];
        _isBacklog = _dice.Next(4) == 0 && !Allows(Mishap.Retention);
        _start = Epoch + _dice.NextInt64(Times.Day);
        var duration = _dice.Next(4) == 0 ? 3 * Times.Hour : (30 + _dice.Next(70)) * Times.Hour;
        var traffic = new Traffic(_dice, _start, duration, hasLine, Allows(Mishap.LocomotivesCross));
        (_unsent, Folder) = (Allows(Mishap.Retention) ? traffic.WithHeartbeats() : traffic.Lines, new TerritoryFolder(traffic.LineYaml));
        var settings = new ClusterSettings(hasBroker ? 1 + _dice.Next(4) : 0)
        {
            Depth = _dice.Next(4) == 0 ? new() : new(EventsPerSnapshot: hasLine ? 96 : 8, SnapshotsKept: 1 + _dice.Next(2)),
            Promptness = 0.6 + (0.39 * _dice.NextDouble()),
            Buffer = _dice.Next(4) == 0 ? 300 : 1_000_000,
            Page = _dice.Next(3) == 0 ? 100 : 10_000,
        };
        Cluster = new Cluster(Folder.Load(), _isBacklog ? Epoch + (30 * Times.Day) : _start, settings, seed);
        Cluster.Tell($"{settings}, {(_isBacklog ? "a backlog" : "live")}, with {string.Join(", ", _allowed)}");
    }

    public Cluster Cluster { get; }

    public TerritoryFolder Folder { get; private set; }

    /// <summary>All of them have been acknowledged by the end.</summary>
    public List<Line> Sent { get; } = [];

    public HashSet<Mishap> Happened { get; } = [];

    /// <summary>Each new release, name or place of a junction: when it came, and how far judging can have got by then.</summary>
    public List<(Mishap Kind, long At, long Reached)> Breaks { get; } = [];

    public long? WindowAddedAt { get; private set; }

    /// <summary>Events have been lost, and the store has not said so.</summary>
    public bool HasUnnoticedDamage { get; private set; }

    /// <summary>The time of the last event, which every territory has.</summary>
    public long End { get; private set; }

    /// <summary>An event is rightly unjudged if it is older than the retention, or a locomotive's and a day late.</summary>
    private bool BoundsLateness => Allows(Mishap.Retention) || Allows(Mishap.LocomotivesCross);

    public void Run()
    {
        Cluster.Start();
        var (perSending, through) = (_unsent.Count / Sendings, _start);
        while (_unsent.Count > 0)
        {
            through = _unsent[Math.Min(_unsent.Count - 1, _dice.Next(2 * perSending))].Time;
            if (BoundsLateness) through = Math.Min(through, _unsent[0].Time + (3 * Times.Hour));
            WaitUntil(_isBacklog ? Cluster.Now + _dice.Next(20_000) : through + _dice.Next(1500));
            Send(through);
        }

        End = Math.Max(through + Times.Hour, _isBacklog ? 0 : Cluster.Now);
        Send(Times.End);
        WaitUntil(_isBacklog ? Cluster.Now : End);
        foreach (var (_, mend) in _mending) mend();
        _mending.Clear();
        if (Cluster.Instances.TrueForAll(instance => instance.IsStopping)) Restart();
        var onTheLine = Sent.Find(line => Cluster.Railroad.OfRecorder(line.Unit)?.Name == Traffic.LineName)?.Unit;
        Deliver([.. Traffic.Junctions.Select(junction => junction.Id).Append(onTheLine)
            .OfType<string>().Select(unit => Line.Of($"{End},{unit},HEARTBEAT,1,"))]);
        Cluster.Settle(quiet: 30 * Times.Second);
    }

    public void Dispose() => Cluster.Dispose();

    private static bool IsRegrouping(Mishap mishap) => mishap is Mishap.RenameTerritory or Mishap.MoveSite;

    private bool Allows(Mishap mishap) => _allowed.Contains(mishap);

    /// <summary>The clock creeps while there is work to do, which is when mishaps matter, and leaps while there is none.</summary>
    private void WaitUntil(long time)
    {
        for (var calm = 0; Cluster.Now < time;)
        {
            calm = Cluster.IsIdle && _mending.Count == 0 ? calm + 1 : 0;
            if (calm < 4 && _dice.Next(40) == 0 && _mending.Count < 2 && _allowed.Length > 0)
                Inflict(_allowed[_dice.Next(_allowed.Length)]);
            Cluster.Step(Math.Min(time - Cluster.Now, calm < 4 ? 100 + _dice.Next(900) : 1 + _dice.NextInt64(3 * Times.Hour)));
            foreach (var (_, mend) in _mending.FindAll(one => one.At <= Cluster.Now)) mend();
            _mending.RemoveAll(one => one.At <= Cluster.Now);
            if (Allows(Mishap.Retention) && Cluster.Now - Retention > Cluster.Store.Events.DeletedThrough + Times.Minute) Expire();
        }
    }

    private void Expire()
    {
        Happened.Add(Mishap.Retention);
        Cluster.Store.Expire(Cluster.Now - Retention);
    }

    private void Send(long through)
    {
        var due = _unsent.FindAll(line => line.Time <= through);
        _unsent.RemoveRange(0, due.Count);
        foreach (var own in due.Where(line => _downUntil.GetValueOrDefault(line.Unit) > through).GroupBy(line => line.Unit).ToList())
        {
            _held.Add((_downUntil[own.Key], [.. own]));
            due.RemoveAll(line => line.Unit == own.Key);
        }

        var overdue = BoundsLateness ? (_unsent.FirstOrDefault()?.Time ?? through) - (6 * Times.Hour) : Times.Never;
        foreach (var held in _held.FindAll(held => held.At <= through || held.Lines[0].Time < overdue))
        {
            _held.Remove(held);
            Deliver(held.Lines);
        }

        Deliver(due);
    }

    private void Deliver(List<Line> lines)
    {
        if (lines.Count == 0) return;
        Sent.AddRange(lines);
        Cluster.Send(lines.Select(line => line.Text), isKeyed: !Allows(Mishap.WrongKey) || _dice.Next(3) > 0);
    }

    private void For(int longestSeconds, Action mend) => _mending.Add((Cluster.Now + _dice.Next(longestSeconds * 1000), mend));

    /// <summary>With no broker there is one instance, so the next starts only once the last has gone.</summary>
    private void Restart()
    {
        if (Cluster.Broker is null) Cluster.Instances.ForEach(instance => instance.Dispose());
        if (Cluster.Instances.Count(instance => !instance.IsGone && !instance.IsStopping) < 3) Cluster.Start(skew: _dice.Next(-300, 300));
    }

    private void Inflict(Mishap mishap)
    {
        var running = Cluster.Instances.FindAll(instance => !instance.IsGone && !instance.IsStopping);
        var done = mishap switch
        {
            <= Mishap.AddInstance or Mishap.NewRelease => running.Count > 0 && InflictOn(running[_dice.Next(running.Count)], mishap),
            <= Mishap.ReceiverOutage => InflictOutside(mishap),
            <= Mishap.Damage => Sent.Count > 0 && _unsent.Count > 0 && InflictOnRecords(mishap),
            _ => _edits++ < MostEdits && Edit(mishap),
        };
        if (!done) return;
        Happened.Add(mishap);
        Cluster.Tell($"== {mishap}");
        if (mishap == Mishap.NewRelease || IsRegrouping(mishap))
            Breaks.Add((mishap, Cluster.Now, _isBacklog ? _unsent.FirstOrDefault()?.Time ?? Times.End : Cluster.Now + (5 * Times.Minute)));
    }

    private bool InflictOn(Instance instance, Mishap mishap)
    {
        switch (mishap)
        {
            case Mishap.Crash:
                instance.Dispose();
                For(15, Restart);
                return true;
            case Mishap.Stop:
                instance.Stop();
                For(20, Restart);
                return true;
            case Mishap.Freeze:
                instance.FrozenUntil = Cluster.Now + _dice.Next(30_000);
                return true;
            case Mishap.AddInstance when Cluster.Broker is not null:
                Restart();
                return true;
            case Mishap.NewRelease:
                Cluster.Build = $"built at {Cluster.Now}";
                foreach (var old in Cluster.Instances) old.Stop();
                For(20, Restart);
                return true;
            default:
                return false;
        }
    }

    private bool InflictOutside(Mishap mishap)
    {
        switch (mishap, Cluster.Broker)
        {
            case (Mishap.Rebalance, { } broker):
                broker.Rebalance();
                return true;
            case (Mishap.AddPartition, { Partitions.Count: < 7 } broker):
                broker.Partitions.Add(new FakeBroker.Partition());
                return true;
            case (Mishap.BrokerOutage, { } broker):
                broker.IsUp = false;
                For(30, () => broker.IsUp = true);
                return true;
            case (Mishap.StoreOutage, _):
                Cluster.Store.IsUp = false;
                For(30, () => Cluster.Store.IsUp = true);
                return true;
            case (Mishap.ReceiverOutage, _):
                Cluster.PagerIsUp = false;
                For(40, () => Cluster.PagerIsUp = true);
                return true;
            default:
                return false;
        }
    }

    private bool InflictOnRecords(Mishap mishap)
    {
        var (next, earlier) = (_unsent[0], Sent[_dice.Next(Sent.Count)]);
        var delay = _dice.NextInt64(_dice.Next(2) == 0 ? 10 * Times.Minute : 36 * Times.Hour);
        switch (mishap)
        {
            case Mishap.LateRecorder:
                _downUntil[next.Unit] = next.Time + delay;
                return true;
            case Mishap.LateFrame:
                _held.Add((next.Time + delay, _unsent.FindAll(line => (line.Time, line.Unit) == (next.Time, next.Unit))));
                _unsent.RemoveAll(_held[^1].Lines.Contains);
                return true;
            case Mishap.Repeat:
                Cluster.Send(Sent.Where(line => line.Unit == earlier.Unit && line.Time >= earlier.Time && line.Time <= earlier.Time + delay)
                    .OrderBy(line => line.Time).Select(line => line.Text));
                return true;
            case Mishap.MisdatedEvent when Cluster.Railroad.OfRecorder(next.Unit) is not null:
                long[] wrong = [Cluster.Now / 1000, 946_684_800_000, 4_070_908_800_000];
                Deliver([Line.Of($"{wrong[_dice.Next(wrong.Length)] + _dice.Next(1000)},{next.Unit},HEARTBEAT,1,")]);
                return true;
            case Mishap.BackdatedWindow when Allows(Mishap.Retention) && earlier.Time < Cluster.Now - (6 * Times.Hour):
                return false;
            case Mishap.BackdatedWindow when earlier.Unit is "EA" or "EB" or "WA" && _allowed.Any(IsRegrouping):
                // A window is of a territory, and batch has the junctions in only one.
                return false;
            case Mishap.BackdatedWindow when Cluster.Store.Windows is [] && Cluster.Railroad.OfRecorder(earlier.Unit) is { } territory:
                var (from, until) = (earlier.Time - Times.Minute, earlier.Time + Times.Hour);
                Cluster.Store.Windows.Add(
                    new Suppression("work", SuppressionKind.Maintenance, territory.Name, "", "", "", from, until, "", ""));
                WindowAddedAt = Cluster.Now;
                return true;
            case Mishap.Damage when Cluster.IsIdle:
                var (through, isNoticed) = (Math.Min(earlier.Time + delay, Cluster.Now), _dice.Next(2) == 0);
                Cluster.Tell($"Events from {Times.Iso(earlier.Time)} to {Times.Iso(through)} are lost{(isNoticed ? "" : " unnoticed")}.");
                HasUnnoticedDamage |= !isNoticed;
                Cluster.Store.Events.Damage(earlier.Time - 1, through, isNoticed);
                return true;
            default:
                return false;
        }
    }

    private bool Edit(Mishap mishap)
    {
        Folder = mishap switch
        {
            Mishap.HarmlessEdit => Folder with { Edition = Folder.Edition + 1 },
            Mishap.ChangeTimeLocking => Folder with { WestTimeLocking = Folder.WestTimeLocking == "3m" ? "5m" : "3m" },
            Mishap.RenameTerritory => Folder with { EastName = $"{Folder.EastName}-{_dice.Next(100)}" },
            Mishap.MoveSite => Folder with { IsMoved = !Folder.IsMoved },
            _ => Folder with { LacksJunction = _dice.Next(3) == 0, LacksEast = _dice.Next(3) == 0 },
        };
        Cluster.Railroad = Folder.Load();
        return true;
    }
}
