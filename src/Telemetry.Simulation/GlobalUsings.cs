global using static Telemetry.Simulation.Timing.Durations;
