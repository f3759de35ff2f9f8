using System.Runtime.CompilerServices;
using System.Text;
using Telemetry.Cli;
using Telemetry.Cli.Output;

namespace Telemetry.Tests;

/// <summary>
/// A command that runs in the tests' own process. Loading and compiling is most of what a short process costs, and here that is
/// done once. It cannot open an embedded store, since a process can have only one.
/// </summary>
internal sealed class HostedCommand
{
    private static readonly AsyncLocal<HostedCommand?> Current = new();

    private readonly List<byte> _output = [];
    private readonly List<byte> _errors = [];

    public HostedCommand(string[] arguments, CancellationToken stop = default) => Status = Task.Run(
        () =>
        {
            Current.Value = this;
            return CommandLine.RunAsync(arguments, stop);
        },
        CancellationToken.None);

    public Task<int> Status { get; }

    public string Output => Text(_output);

    public string Errors => Text(_errors);

    /// <summary>Sends what each command writes to its own buffers.</summary>
    [ModuleInitializer]
    internal static void Redirect()
    {
        static StreamWriter Writer(Stream stream) => new(stream) { AutoFlush = true };
        Environment.CurrentDirectory = Repo.At("");
        Lines.Open = () => new Routed(command => command._output);
        Console.SetOut(Writer(Lines.Open()));
        Console.SetError(Writer(new Routed(command => command._errors)));
    }

    private static string Text(List<byte> written)
    {
        lock (written) return Encoding.UTF8.GetString([.. written]);
    }

    private sealed class Routed(Func<HostedCommand, List<byte>> target) : MemoryStream
    {
        public override void Write(byte[] buffer, int offset, int count)
        {
            if (Current.Value is not { } command) return;
            lock (target(command)) target(command).AddRange(buffer.AsSpan(offset, count));
        }

        public override void WriteByte(byte value) => Write([value], 0, 1);
    }
}
