using System.Diagnostics;
using System.Runtime.InteropServices;
using Telemetry.Storage.Embedded;

namespace Telemetry.TestServers;

/// <summary>Real ClickHouse serving HTTP on loopback, in a child process that can be killed and started again on the same data.</summary>
internal sealed class ClickHouseProcess : IDisposable
{
    private readonly DirectoryInfo _data = Directory.CreateTempSubdirectory("sigtel-clickhouse-");
    private readonly int _port = Ports.Free();
    private Process? _process;

    public ClickHouseProcess() => Start();

    public bool IsUp => _process is not null;

    /// <summary>The child: chDB's command line, told to listen and then kept busy.</summary>
    public static unsafe void Main(string[] arguments)
    {
        // Neither it nor its data may outlive the test run, whose end of this pipe then closes.
        new Thread(() =>
        {
            Console.In.ReadToEnd();
            try
            {
                Directory.Delete(arguments[0], recursive: true);
            }
            finally
            {
                Process.GetCurrentProcess().Kill();
            }
        }).Start();

        string[] words =
        [
            "clickhouse", $"--path={arguments[0]}", "--listen_host=127.0.0.1", $"--http_port={arguments[1]}", "--multiquery",
            "--query=SYSTEM START LISTEN HTTP; SELECT sleepEachRow(1) FROM numbers(86400) SETTINGS max_block_size = 1 FORMAT Null",
        ];
        var run =
            (delegate* unmanaged<int, nint*, nint>)NativeLibrary.GetExport(ChdbLibrary.Load(Console.Error.WriteLine), "chdb_query_cmdline");
        fixed (nint* pointers = words.Select(Marshal.StringToCoTaskMemUTF8).ToArray())
            Console.Error.WriteLine(Marshal.PtrToStringUTF8(Chdb.Error(run(words.Length, pointers))));
        Process.GetCurrentProcess().Kill();
    }

    public string NewStore() => $"http://127.0.0.1:{_port}/test_{Guid.NewGuid():N}";

    public void Start()
    {
        var program = Path.Join(AppContext.BaseDirectory, typeof(ClickHouseProcess).Assembly.GetName().Name);
        _process = Process.Start(new ProcessStartInfo(program, [_data.FullName, $"{_port}"]) { RedirectStandardInput = true })!;
        Until.True(
            () => _process.HasExited ? throw new InvalidOperationException("ClickHouse did not start.") : Ports.IsOpen(_port),
            "ClickHouse to listen", seconds: 300);
    }

    /// <summary>Runs any statement, as an administrator would.</summary>
    public string Run(string sql, string database = "default")
    {
        using var http = new HttpClient();
        using var response =
            http.Send(new HttpRequestMessage(
                HttpMethod.Post, $"http://127.0.0.1:{_port}/?database={database}")
            { Content = new StringContent(sql) });
        var text = new StreamReader(response.Content.ReadAsStream()).ReadToEnd().Trim();
        return response.IsSuccessStatusCode ? text : throw new InvalidOperationException(text);
    }

    public TimeSpan ProcessorTime()
    {
        _process!.Refresh();
        return _process.TotalProcessorTime;
    }

    public void Kill()
    {
        _process?.Kill();
        _process?.WaitForExit();
        _process?.Dispose();
        _process = null;
    }

    public void Dispose()
    {
        Kill();
        _data.Delete(recursive: true);
    }
}
