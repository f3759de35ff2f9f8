using Apache.Arrow.Types;

namespace Telemetry.Storage.Tables;

internal readonly record struct StoredTrainMovement(TrainMovement Movement, long Revision, long JudgedAt);

/// <summary>Every other track event makes a train movement, so these are gathered by column as events are.</summary>
internal sealed class TrainMovementRows : Rows
{
    /// <summary>In place of the length of a stay that has not ended.</summary>
    public const long StillThere = -1;

    private readonly FixedColumn<long> _time, _stay, _trainSince, _revision, _judgedAfter;
    private readonly DictionaryColumn<int> _territory, _site, _track, _trainSite, _trainTrack, _direction, _locomotive;
    private readonly FixedColumn<byte> _withdrawn;

    public TrainMovementRows(NameTable names) : base("train_movement_log")
    {
        DictionaryColumn<int> Name(string column) => Define(column, new DictionaryColumn<int>(id => names[id]));
        FixedColumn<long> Number(string column, IArrowType type) => Define(column, new FixedColumn<long>(type));

        (_time, _stay) = (Number("time", ArrowTypes.Time), Number("stay_ms", Int64Type.Default));
        (_territory, _site, _track) = (Name("territory"), Name("site"), Name("track"));
        (_trainSite, _trainTrack, _trainSince) = (Name("train_site"), Name("train_track"), Number("train_since", ArrowTypes.Time));
        (_direction, _locomotive) = (Name("direction"), Name("locomotive"));
        _withdrawn = Define("withdrawn", new FixedColumn<byte>(UInt8Type.Default));
        (_revision, _judgedAfter) = (Number("revision", Int64Type.Default), Number("judged_after_ms", Int64Type.Default));
    }

    public void Add(in StoredTrainMovement row)
    {
        var movement = row.Movement;
        var stay = movement.Exited == Times.Never ? StillThere : movement.Exited - movement.Entered;
        _time.Add(movement.Entered);
        _stay.Add(stay);
        _territory.Add(movement.Territory);
        _site.Add(movement.Site);
        _track.Add(movement.Track);
        _trainSite.Add(movement.TrainSite);
        _trainTrack.Add(movement.TrainTrack);
        _trainSince.Add(movement.TrainSince);
        _direction.Add(movement.Direction);
        _locomotive.Add(movement.Locomotive);
        _withdrawn.Add(movement.Withdrawn ? (byte)1 : (byte)0);
        _revision.Add(row.Revision);
        _judgedAfter.Add(row.JudgedAt - movement.Entered - Math.Max(stay, 0));
    }

    public Rows With(IEnumerable<StoredTrainMovement> rows)
    {
        foreach (var row in rows) Add(row);
        return this;
    }
}
