namespace Telemetry.Storage.Connections;

/// <summary>The settings that every statement runs under.</summary>
internal static class ClickHouseSettings
{
    public const string DefaultDatabase = "sigtel";

    public static IReadOnlyDictionary<string, string> All { get; } = new Dictionary<string, string>
    {
        // An insert must be on disk when it returns.
        ["async_insert"] = "0",
        // Readers use FINAL in any case, so rows need not be replaced on the way in.
        ["optimize_on_insert"] = "0",
        // One recorder with a wild clock can touch any number of months.
        ["max_partitions_per_insert_block"] = "0",
        // A row's key fixes its month, so duplicates never span partitions.
        ["do_not_merge_across_partitions_select_final"] = "1",
        ["session_timezone"] = "UTC",
        ["date_time_output_format"] = "iso",
        ["date_time_input_format"] = "best_effort",
        ["output_format_json_quote_64bit_integers"] = "0",
        ["output_format_json_escape_forward_slashes"] = "0",
        ["format_csv_null_representation"] = "",
        // Not every Arrow reader has a codec.
        ["output_format_arrow_compression_method"] = "none",
        ["output_format_pretty_row_numbers"] = "0",
    };
}
