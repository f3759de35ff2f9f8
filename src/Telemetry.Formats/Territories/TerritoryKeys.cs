namespace Telemetry.Formats.Territories;

/// <summary>The keys of each object in a territory file. A test holds schemas/territory.schema.json to the same lists.</summary>
internal static class TerritoryKeys
{
    public static readonly string[] Territory =
    [
        "territory", "railroad", "timezone", "signaled", "timing", "aspects", "sections", "sites", "fleet", "logs", "disable",
        "mph", "stopping_feet", "inner_wheelbase_feet", "outer_wheelbase_feet",
    ];

    public static readonly string[] Site =
    [
        "id", "kind", "name", "milepost", "unit", "heartbeat", "seq_wraps", "timing", "tracks", "switches", "devices", "signals",
        "power_off",
    ];

    public static readonly string[] Switch =
    [
        "id", "kind", "normal", "reverse", "track", "unlocked", "loss_of_shunt_protection", "time_locking", "approach_locking",
        "derail", "mechanical_lock", "no_clearing", "exit", "hand", "blocked", "stroke",
    ];

    public static readonly string[] Track =
    [
        "id", "clear", "occupied", "entry", "neighbors", "restricted_speed",
        "feeds", "mph", "siding", "feet", "dead_section_feet", "special_circuit", "shunt_time", "clear_time", "blocked",
    ];

    public static readonly string[] Signal =
    [
        "id", "aspects", "intended", "approach", "time_locking", "approach_locking", "routes",
        "lit", "approach_lit", "in_lieu_of_lock", "joint_feet", "call_on", "fleeted", "ends_cab_signals",
    ];

    public static readonly string[] FleetPoints =
        ["cab", "speed", "penalty", "acknowledge", "suppression", "audible", "cut_out", "absolute_block", "volts", "passed", "lead"];

    public static readonly string[] Timing = ["settle", "propagation", "lateness", "throw", "release"];
    public static readonly string[] Aspect = ["like", "mph"];
    public static readonly string[] Device = ["id", "kind", "safe", "feet_from_signal"];
    public static readonly string[] InLieu = ["switch", "time_locking", "approach_locking"];
    public static readonly string[] Route = ["id", "tracks", "switches", "next", "enters", "devices", "conflicts", "stopping_feet", "exit"];
    public static readonly string[] Section = ["id", "tracks", "return_to_train"];
    public static readonly string[] Fleet = ["units", "system", "points", "rated_volts", "delay_time", "latches"];
    public static readonly string[] Log = ["file", "line", "time_format"];
}
