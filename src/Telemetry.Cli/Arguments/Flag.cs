using System.CommandLine;

namespace Telemetry.Cli.Arguments;

/// <summary>An option that takes no value on the command line, and true or false from a variable or the settings file.</summary>
internal static class Flag
{
    public static Option<string> Named(string name, string description) =>
        new(name) { Description = description, Arity = ArgumentArity.Zero, CustomParser = _ => "true" };

    public static bool IsSet(this Settings settings, Option<string> flag) => settings.Text(flag) is { } text
        && (bool.TryParse(text, out var set) ? set : throw new SigtelException($"{flag.Name} must be true or false."));
}
