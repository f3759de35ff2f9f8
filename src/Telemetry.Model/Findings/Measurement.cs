using Telemetry.Model.Events;

namespace Telemetry.Model.Findings;

/// <summary>A throw, or the locking that a release came out of.</summary>
internal enum MeasurementKind { ThrowToNormal, ThrowToReverse, RouteLocking, IndicationLocking, TimeLocking, ApproachLocking }

/// <summary>A switch throw or route release, in breach or not. Names are ids in a <see cref="NameTable"/>.</summary>
internal readonly record struct Measurement(
    long Time, MeasurementKind Kind, int Territory, int Site, int Signal, int Route, int Switch, long Required, long Measured);
