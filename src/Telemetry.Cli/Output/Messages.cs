using Spectre.Console;
using Telemetry.Formats;

namespace Telemetry.Cli.Output;

/// <summary>Standard error: warnings, rejections and progress. Results never go here.</summary>
internal static class Messages
{
    private static Action<string> _write = Console.Error.WriteLine;

    public static IReadingLog ReadingLog { get; } = new ToStandardError();

    public static void Say(string message) => _write(message);

    public static void Warn(string message) => Say($"warning: {message}");

    public static void Error(string message) => Say($"error: {message}");

    /// <summary>Shows a progress bar, if someone is watching. The work is given a way to report a stage and how far along it is.</summary>
    public static Task<T> WithProgressAsync<T>(Func<Action<string, double>, Task<T>> work) =>
        Console.IsErrorRedirected ? work((_, _) => { }) : WithBarAsync(work);

    private static async Task<T> WithBarAsync<T>(Func<Action<string, double>, Task<T>> work)
    {
        var console = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error) });
        if (!console.Profile.Capabilities.Ansi) return await work((_, _) => { });

        // Lines must go through the same console as the bar, which then redraws itself below them.
        _write = console.WriteLine;
        console.Profile.Capabilities.Interactive = true;
        try
        {
            return await console.Progress().AutoClear(true).StartAsync(context =>
            {
                var bar = context.AddTask("Reading", maxValue: 1);
                return work((stage, fraction) => (bar.Description, bar.Value) = (stage, Math.Min(fraction, 0.999)));
            });
        }
        finally
        {
            _write = Console.Error.WriteLine;
        }
    }

    private sealed class ToStandardError : IReadingLog
    {
        public void Rejected(string source, long line, string reason, ReadOnlySpan<byte> text) =>
            Say($"{source}:{line}: rejected: {reason}");

        public void Warn(string message) => Messages.Warn(message);
    }
}
