using System.Diagnostics;
using System.Text.Json;
using Telemetry.Storage.Connections;

namespace Telemetry.Tests;

internal sealed record Outcome(int Status, string Output, string Errors)
{
    public string[] Lines => Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);

    public JsonElement[] Rows => [.. Lines.Select(line => JsonSerializer.Deserialize<JsonElement>(line))];

    public Outcome Expect(int status)
    {
        Assert.True(Status == status, $"Exit status {Status}, not {status}:\n{Errors}");
        Assert.DoesNotContain("   at ", Errors, StringComparison.Ordinal);
        Assert.DoesNotContain("fault in sigtel", Errors, StringComparison.Ordinal);
        return this;
    }
}

/// <summary>Runs a command as a user would: with the release build that make leaves in bin/, or in this process.</summary>
internal static class Sigtel
{
    public static ProcessStartInfo StartInfo(IEnumerable<string> arguments) => new(Repo.At("bin/sigtel"), arguments)
    {
        RedirectStandardInput = true,
        RedirectStandardOutput = true,
        RedirectStandardError = true,
        WorkingDirectory = Repo.At(""),
    };

    /// <summary>One that uses a ClickHouse server is <see cref="Host"/>ed, as those are many and slow to start.</summary>
    public static Outcome Run(params string[] arguments) =>
        arguments.SkipWhile(word => word != "--store").Skip(1).FirstOrDefault() is { } store && new StoreAddress(store).IsServer
            ? Host(arguments)
            : Run(StartInfo(arguments));

    public static Outcome Host(params string[] arguments)
    {
        var command = new HostedCommand(arguments);
        return new Outcome(command.Status.WaitAsync(TimeSpan.FromMinutes(5)).Result, command.Output, command.Errors);
    }

    public static Outcome Run(ProcessStartInfo start, string input = "")
    {
        using var process = Process.Start(start)!;
        var (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        process.StandardInput.Write(input);
        process.StandardInput.Close();
        if (!process.WaitForExit(TimeSpan.FromMinutes(5))) process.Kill();
        process.WaitForExit();
        return new Outcome(process.ExitCode, output.Result, errors.Result);
    }

    public static Drafted Draft(string log)
    {
        var run = Run(StartInfo(["draft", "-"]), log).Expect(0);
        return new Drafted(run.Output, run.Errors);
    }

    /// <summary>The rows that "sigtel query" prints as CSV.</summary>
    public static string[] Query(string store, string sql) => Run("query", sql, "--store", store, "--format", "csv").Expect(0).Lines[1..];
}
