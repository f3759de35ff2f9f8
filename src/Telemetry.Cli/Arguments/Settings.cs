using System.CommandLine;
using System.Globalization;
using Telemetry.Formats;
using Telemetry.Formats.Timestamps;
using Telemetry.Formats.YamlReading;

namespace Telemetry.Cli.Arguments;

/// <summary>An option's value: from the command line, else from its SIGTEL_ variable, else from the settings file.</summary>
internal sealed class Settings
{
    // These may be secret, so they have no option: a command line is visible to every user of the machine.
    public const string StoreUser = "store-user";
    public const string StorePassword = "store-password";
    public const string OidcClientSecret = "oidc-client-secret";
    private const string KafkaClient = "kafka-client";

    private readonly ParseResult _parsed;
    private readonly Dictionary<string, string> _file = [];

    private Settings(ParseResult parsed)
    {
        _parsed = parsed;
        var options = parsed.RootCommandResult.Command.Subcommands.SelectMany(command => command.Options)
            .Select(option => option.Name[2..]);
        if (Text(FileOption) is { } path)
            _file = SettingsFile.Read(path, [.. options.Concat([StoreUser, StorePassword, OidcClientSecret, KafkaClient]).Distinct()]);
    }

    public static Option<string> FileOption { get; } =
        new("--settings") { HelpName = "FILE", Description = "A YAML or JSON file of option values.", Recursive = true };

    public static Option<string> Option(string name, string helpName, string description) =>
        new(name) { HelpName = helpName, Description = description };

    public static Option<string> Option<T>(string name, string description) where T : struct, Enum
    {
        var option = Option(name, string.Join('|', Words.All<T>()), description);
        option.CompletionSources.Add([.. Words.All<T>()]);
        return option;
    }

    public static Command Run(Command command, Func<Settings, CancellationToken, Task<ExitStatus>> action)
    {
        command.SetAction(async (parsed, cancel) => (int)await action(new Settings(parsed), cancel));
        return command;
    }

    public static Command Run(Command command, Func<Settings, ExitStatus> action)
    {
        command.SetAction(parsed => (int)action(new Settings(parsed)));
        return command;
    }

    public static Uri WebAddress(Option option, string text) =>
        Uri.TryCreate(text, UriKind.Absolute, out var uri) && uri.Scheme is "http" or "https"
        ? uri
        : throw new SigtelException($"{option.Name} must be an http:// or https:// address.");

    public T Get<T>(Argument<T> argument) => _parsed.GetRequiredValue(argument);

    /// <summary>Outside the command line, the values are a list, or are parted by spaces.</summary>
    public string[] All(Option<string[]> option) => _parsed.GetValue(option) is [_, ..] given
        ? given
        : Lookup(option.Name[2..])?.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries) ?? [];

    public string? Text(Option<string> option) => _parsed.GetValue(option) switch
    {
        "" => throw new SigtelException($"{option.Name} is empty."),
        var given => given ?? Lookup(option.Name[2..]),
    };

    public string? Lookup(string name) =>
        Environment.GetEnvironmentVariable(VariableOf(name)) is { Length: > 0 } variable ? variable : _file.GetValueOrDefault(name);

    /// <summary>SIGTEL_KAFKA_CLIENT_SASL_PASSWORD, or sasl.password under kafka-client in the file, sets sasl.password.</summary>
    public Dictionary<string, string> KafkaClientSettings()
    {
        var (inFile, inVariables) = ($"{KafkaClient}.", $"{VariableOf(KafkaClient)}_");
        var settings = _file.Where(entry => entry.Key.StartsWith(inFile, StringComparison.Ordinal))
            .ToDictionary(entry => entry.Key[inFile.Length..], entry => entry.Value);
        foreach (var name in Environment.GetEnvironmentVariables().Keys.Cast<string>()
            .Where(name => name.StartsWith(inVariables, StringComparison.Ordinal)))
        {
            settings[name[inVariables.Length..].ToLowerInvariant().Replace('_', '.').Replace("..", "_")] =
                Environment.GetEnvironmentVariable(name)!;
        }

        return settings;
    }

    public string Required(Option<string> option) =>
        Text(option) ?? throw new SigtelException($"{option.Name} {option.HelpName} is required.");

    public T? Choice<T>(Option<string> option) where T : struct,
    Enum => Parse(option, Words.Parse<T>, $"one of {string.Join(", ", Words.All<T>())}");

    public long? Whole(Option<string> option, long most = int.MaxValue) => Parse<long>(
        option,
        text => long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) && number <= most ? number : null,
        $"a whole number up to {most}");

    public long? Duration(Option<string> option) =>
        Parse<long>(option, text => Times.TryParseDuration(text, out var duration) ? duration : null, "a duration such as 30s, 2h or 7d");

    public long? Time(Option<string> option) =>
        Parse<long>(option, TimeParser.ParseUtc, "a time such as 2026-03-02 or 2026-03-02T12:00:00Z");

    private static string VariableOf(string name) => $"SIGTEL_{name.ToUpperInvariant().Replace('-', '_')}";

    private T? Parse<T>(Option<string> option, Func<string, T?> parse, string expected) where T : struct => Text(option) is { } text
        ? parse(text) ?? throw new SigtelException($"{option.Name} is {TextFile.Quote(text)}, but must be {expected}.")
        : null;
}
