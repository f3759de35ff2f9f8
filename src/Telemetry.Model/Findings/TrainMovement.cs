using Telemetry.Model.Events;

namespace Telemetry.Model.Findings;

/// <summary>
/// A train's stay on one track. It is told when it begins and again when it ends or is corrected. Territory, site, track and the time
/// of entry identify it, and the last telling stands. Names are ids in a <see cref="NameTable"/>.
/// </summary>
/// <param name="Exited"><see cref="Times.Never"/> while the train is there.</param>
/// <param name="TrainSite">With the next two, where and when the train was first seen. See <see cref="TrainIdentity.Name"/>.</param>
/// <param name="Direction">Empty where it is not known, as is <paramref name="Locomotive"/>.</param>
/// <param name="Withdrawn">It proved to be no train.</param>
internal readonly record struct TrainMovement(
    int Territory,
    int Site,
    int Track,
    long Entered,
    long Exited,
    int TrainSite,
    int TrainTrack,
    long TrainSince,
    int Direction,
    int Locomotive,
    bool Withdrawn = false);
