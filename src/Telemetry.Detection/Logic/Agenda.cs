using System.Numerics;
using System.Runtime.CompilerServices;
using Telemetry.Detection.State;

namespace Telemetry.Detection.Logic;

/// <summary>What a fact must become to wake a listener. Each value's bit is 1 shifted by its <see cref="Truth"/>.</summary>
[Flags]
internal enum Cue
{
    False = 1,
    Unknown = 2,

    /// <summary>Anything, but only while the watch is alert.</summary>
    WhileAlert = 4,
    True = 8,
    Any = False | Unknown | True,
}

/// <summary>The listeners that are due an update in this step. Each is taken once, in the order in which they were wired.</summary>
/// <param name="cues">From <see cref="Pack"/>, with those of one fact side by side.</param>
internal readonly struct Agenda(Agenda.Listener[] listeners, int[] cues)
{
    private const int CueBits = 4;

    private readonly Cue[] _alert = new Cue[listeners.Length];

    // A bit for each listener that is due, and a bit for each word of those, so that a step's cost ignores the territory's size.
    private readonly ulong[] _due = new ulong[(listeners.Length + 63) / 64];
    private readonly ulong[] _dueWords = new ulong[(listeners.Length + 4095) / 4096];

    public Listener[] Listeners => listeners;

    public static int Pack(int listener, Cue cue) => (listener << CueBits) | (int)cue;

    public void Alert(int listener, bool alert) => _alert[listener] = alert ? Logic.Cue.WhileAlert : default;

    public void Add(int listener) => Mark(listener, 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Cue(int first, int count, Truth became)
    {
        var wakes = 1 << (int)became;
        foreach (var cue in cues.AsSpan(first, count))
            Mark(cue >> CueBits, (cue & (wakes | (int)_alert[cue >> CueBits])) != 0 ? 1UL : 0UL);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryTake(out Listener listener)
    {
        for (var group = 0; group < _dueWords.Length; group++)
        {
            ref var words = ref _dueWords[group];
            if (words == 0) continue;
            var word = (group << 6) + BitOperations.TrailingZeroCount(words);
            var bits = _due[word];
            var rest = _due[word] = bits & (bits - 1);
            words &= words - (rest == 0 ? 1UL : 0UL);
            listener = listeners[(word << 6) + BitOperations.TrailingZeroCount(bits)];
            return true;
        }

        listener = default;
        return false;
    }

    public void Serialize(StateSerializer state)
    {
        state.Items(_alert.AsSpan());
        foreach (var listener in listeners) listener.Watch?.Serialize(state);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Mark(int listener, ulong due)
    {
        _due[listener >> 6] |= due << listener;
        _dueWords[listener >> 12] |= due << (listener >> 6);
    }

    /// <summary>A watch, or else a gate that reads what a watch drives and so must wait its turn among them.</summary>
    internal readonly record struct Listener(CircuitWatch? Watch, int Gate);
}
