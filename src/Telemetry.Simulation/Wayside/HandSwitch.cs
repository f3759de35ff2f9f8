namespace Telemetry.Simulation.Wayside;

/// <summary>A hand-thrown switch with only a padlock. Opening it puts the signals to stop.</summary>
internal sealed class HandSwitch(Track track, string id) : Switch(track, id, relayPrefix: "", lockRelay: null);
