global using static Telemetry.Simulation.Mixed.Trackage.Distances;
global using static Telemetry.Simulation.Timing.Durations;
