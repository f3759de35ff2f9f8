using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Telemetry.Model.Findings;

namespace Telemetry.Model.Serialization;

/// <summary>An instant that JSON spells as a UTC time.</summary>
internal readonly record struct Moment(long Ms)
{
    public static implicit operator long(Moment moment) => moment.Ms;

    public static implicit operator Moment(long time) => new(time);
}

/// <summary>How records are spelled in the API, in reports, and in ClickHouse's answers.</summary>
internal static class Json
{
    public static JsonSerializerOptions Options { get; } = new()
    {
        TypeInfoResolver = new DefaultJsonTypeInfoResolver(),
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        Encoder = FindingJson.Options.Encoder,
        Converters =
        {
            new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower, allowIntegerValues: false),
            new MomentConverter(),
            new FindingConverter(),
        },
    };

    private sealed class MomentConverter : JsonConverter<Moment>
    {
        /// <summary>A time with no offset is UTC, wherever the service runs.</summary>
        public override Moment Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            (reader.GetDateTime() is { Kind: DateTimeKind.Unspecified } bare ? new(bare, TimeSpan.Zero) : reader.GetDateTimeOffset())
                .ToUnixTimeMilliseconds();

        public override void Write(Utf8JsonWriter writer, Moment value, JsonSerializerOptions options) =>
            writer.WriteStringValue(Times.Iso(value));
    }

    private sealed class FindingConverter : JsonConverter<Finding>
    {
        public override Finding Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            FindingJson.Parse(JsonElement.ParseValue(ref reader));

        public override void Write(Utf8JsonWriter writer, Finding value, JsonSerializerOptions options) => FindingJson.Write(writer, value);
    }
}
