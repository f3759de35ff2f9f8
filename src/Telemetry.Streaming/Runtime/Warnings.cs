using Telemetry.Formats;

namespace Telemetry.Streaming.Runtime;

/// <summary>Logs a warning that keeps coming once a minute, and no more than a hundred different ones in that time.</summary>
internal sealed class Warnings(LiveContext context) : IReadingLog
{
    private readonly Lock _saying = new();
    private readonly HashSet<string> _said = [];
    private long _forgetAt;

    public void Rejected(string source, long line, string reason, ReadOnlySpan<byte> text) => Warn($"{source}:{line}: rejected: {reason}");

    public void Warn(string message)
    {
        lock (_saying)
        {
            if (context.Now >= _forgetAt)
            {
                _said.Clear();
                _forgetAt = context.Now + Times.Minute;
            }

            if (_said.Count < 100 && _said.Add(message)) context.Log.Warning(message);
        }
    }
}
