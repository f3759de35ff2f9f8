using Telemetry.Formats.Timestamps;
using Telemetry.Formats.YamlReading;
using Telemetry.Model.Regulation;

namespace Telemetry.Formats.Territories;

/// <summary>A territory that is sound only if no problem was recorded, and the lines that name it and first name each unit.</summary>
internal sealed record ReadTerritory(Territory Territory, int Line, IReadOnlyDictionary<string, int> UnitLines);

/// <summary>Reads what a territory says of itself as a whole. Its sites are left to a <see cref="LayoutReader"/>.</summary>
internal static class TerritoryReader
{
    public static ReadTerritory Read(Fields top)
    {
        var territory = new Territory
        {
            Name = top.Required("territory")?.Label() ?? "",
            FileFingerprint = top.Whole.Fingerprint(),
            Railroad = top["railroad"]?.Label(),
            TimeZone = top["timezone"] is { } zone ? ReadZone(zone) : null,
            Signaled = top["signaled"]?.Flag() ?? true,
            Mph = top["mph"]?.Number(positive: true),
            StoppingFeet = top["stopping_feet"]?.Number(positive: true),
            InnerWheelbaseFeet = top["inner_wheelbase_feet"]?.Number(positive: true),
            OuterWheelbaseFeet = top["outer_wheelbase_feet"]?.Number(positive: true),
            Timing = ReadTiming(top, new Timing()),
        };
        foreach (var (_, aspect) in top.Entries("aspects")) ReadAspect(aspect, territory.Aspects);
        foreach (var rule in top.Items("disable")) ReadDisabled(rule, territory.Disabled);
        foreach (var entry in top.Objects("fleet", "a fleet entry", TerritoryKeys.Fleet))
            territory.Fleet.Add(ReadFleet(entry, top, territory));

        var recorders = new Recorders(territory);
        new LayoutReader(territory, recorders).Read(top);
        foreach (var log in top.Objects("logs", "a log", TerritoryKeys.Log))
        {
            if (LogPatternReader.Read(log, territory) is { } pattern) territory.Logs.Add(pattern);
        }

        return new ReadTerritory(territory, (top["territory"] ?? top.Whole).Line, recorders.Lines);
    }

    public static Timing ReadTiming(Fields owner, Timing inherited) => owner["timing"]?.Keys("timing", TerritoryKeys.Timing) is { } timing
        ? new Timing(
            timing["settle"]?.Duration(positive: false) ?? inherited.Settle,
            timing["propagation"]?.Duration(positive: false) ?? inherited.Propagation,
            timing["lateness"]?.Duration(positive: false) ?? inherited.Lateness,
            timing["throw"]?.Duration() ?? inherited.Throw,
            timing["release"]?.Duration() ?? inherited.Release)
        : inherited;

    private static string? ReadZone(Field field)
    {
        if (field.Text() is not { } name) return null;
        if (LocalClock.IsZone(name)) return name;
        field.Fail($"{TextFile.Quote(name)} is not a time zone.", LocalClock.Remedy(name));
        return null;
    }

    private static void ReadAspect(Field field, Dictionary<string, Aspect> aspects)
    {
        if (field.Keys("an aspect", TerritoryKeys.Aspect) is not { } keys) return;
        var builtIn = aspects.GetValueOrDefault(field.Name);
        var like = builtIn;
        if ((builtIn is null ? keys.Required("like") : keys["like"]) is { } likeField && likeField.Text() is { } name)
        {
            if (!aspects.TryGetValue(name, out like))
                likeField.Fail($"There is no aspect {TextFile.Quote(name)} to be like.", Problems.Choose(name, aspects.Keys));
            else if (builtIn is not null && like.Kind != builtIn.Kind)
                likeField.Fail($"The built-in aspect '{field.Name}' cannot be made like another.", "Give only 'mph', or use a new name.");
        }

        like ??= Aspect.Stop;
        aspects[field.Name] = new Aspect(field.Name, like.Kind, keys["mph"]?.Number(positive: like.Kind != AspectKind.Stop) ?? like.Mph);
    }

    private static void ReadDisabled(Field field, HashSet<string> disabled)
    {
        if (field.Text() is not { } name) return;
        List<string> known = [.. Rule.All.Select(rule => rule.Name), .. PlanCheck.All.Select(check => check.Name)];
        if (known.Contains(name)) disabled.Add(name);
        else field.Fail($"There is no rule {TextFile.Quote(name)}.", Problems.Choose(name, known));
    }

    private static FleetEntry ReadFleet(Fields entry, Fields top, Territory territory)
    {
        var points = entry.Required("points")?.Keys("a fleet's points", TerritoryKeys.FleetPoints);
        if (entry["latches"] is { } latches && latches.Flag() == true && points is not null && points["cab"] is null)
            latches.Fail("'latches' is about the cab signal, and this fleet maps none.", "Add 'cab' to its points, or remove 'latches'.");
        return new FleetEntry(
            [.. (entry.Required("units")?.Items(atLeastOne: true) ?? []).Select(glob => glob.Label()).OfType<string>()],
            entry.Required("system")?.Choice<OnboardSystem>() ?? default,
            TerritoryKeys.FleetPoints.Where(key => points?[key] is not null).ToDictionary(key => key, key => points![key]!.Label() ?? ""),
            entry["rated_volts"]?.Number(positive: true))
        {
            DelayTime = entry["delay_time"]?.Duration() ?? FleetEntry.UsualDelayTime,
            Latches = entry["latches"]?.Flag() ?? false,
            Aspects = territory.Aspects,
            Fingerprint = entry.Whole.Fingerprint() + top["aspects"]?.Fingerprint(),
        };
    }
}
