using System.Diagnostics;
using System.Text;
using System.Text.Json;
using Telemetry.Storage;
using Telemetry.Storage.Connections;
using Telemetry.Storage.Queries;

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

/// <summary>Runs the release build that make leaves in bin/, as a user would.</summary>
internal static class Sigtel
{
    public static ProcessStartInfo StartInfo(IEnumerable<string> arguments) => new(Repo.At("bin/sigtel"), arguments)
    {
        RedirectStandardInput = true,
        RedirectStandardOutput = true,
        RedirectStandardError = true,
        WorkingDirectory = Repo.At(""),
    };

    public static Outcome Run(params string[] arguments) => Run(StartInfo(arguments));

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

    /// <summary>The rows that "sigtel query" prints as CSV. A server is asked from here, which spares a process.</summary>
    public static string[] Query(string store, string sql)
    {
        var outcome = new StoreAddress(store).IsServer
            ? new Outcome(0, Task.Run(() => AskAsync(store, sql)).Result, "")
            : Run("query", sql, "--store", store, "--format", "csv").Expect(0);
        return outcome.Lines[1..];
    }

    private static async Task<string> AskAsync(string server, string sql)
    {
        using var store = await Store.OpenAsync(new StoreAddress(server), create: false, _ => { }, CancellationToken.None);
        using var csv = new MemoryStream();
        await store.QueryAsync(sql, QueryFormat.Csv, new SpreadsheetSafeStream(csv), CancellationToken.None);
        return Encoding.UTF8.GetString(csv.ToArray());
    }
}
