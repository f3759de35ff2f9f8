using System.Collections.Concurrent;
using System.Net;
using System.Text;

namespace Telemetry.Tests;

/// <summary>A web server on loopback that keeps what is posted to it, while it answers 200.</summary>
internal sealed class Catcher : IDisposable
{
    private readonly HttpListener _listener = new();
    private int _refused;

    public Catcher()
    {
        _listener.Prefixes.Add(Url);
        _listener.Start();
        new Thread(Answer) { IsBackground = true }.Start();
    }

    public string Url { get; } = $"http://127.0.0.1:{Ports.Free()}/";

    public int Status { get; set; } = 200;

    public int Refused => _refused;

    public ConcurrentQueue<(string Path, string Body)> Caught { get; } = [];

    public void Dispose() => _listener.Close();

    private void Answer()
    {
        while (_listener.IsListening)
        {
            try
            {
                var exchange = _listener.GetContext();
                var body = new StreamReader(exchange.Request.InputStream, Encoding.UTF8).ReadToEnd();
                if ((exchange.Response.StatusCode = Status) == 200) Caught.Enqueue((exchange.Request.RawUrl!, body));
                else Interlocked.Increment(ref _refused);
                exchange.Response.Close();
            }
            catch (Exception e) when (e is HttpListenerException or InvalidOperationException or IOException)
            {
                // The test is over, or the sender was killed.
            }
        }
    }
}
