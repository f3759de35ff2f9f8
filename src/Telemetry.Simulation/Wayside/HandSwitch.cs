namespace Telemetry.Simulation.Wayside;

/// <summary>A hand-thrown switch with only a padlock. No train may clear the main track there (49 CFR 236.410).</summary>
internal sealed class HandSwitch(Track track, string id) : Switch(track, id, relayPrefix: "", lockRelay: null);
