using Telemetry.Reports.Diagrams;

namespace Telemetry.Reports.Documents;

/// <summary>How a drawing looks on paper. Every state is also written, so it survives a copier.</summary>
internal static class Palette
{
    public const int Text = 0x17202B;
    public const int Soft = 0x526070;
    public const int Rule = 0xCDD4DC;
    public const int Alarm = 0xB01818;
    public const int Blush = 0xFBEAEA;

    public static (int Color, double Width, bool Bold) Of(Ink ink) => ink switch
    {
        Ink.Grid => (Rule, 0.6, false),
        Ink.Tick or Ink.Label or Ink.Unknown => (Soft, 0.7, false),
        Ink.Heading => (Text, 1, true),
        Ink.High => (0xECEFF2, 0, false),
        Ink.Quiet => (0xDDE2E8, 0, false),
        Ink.Busy => (0xEFA9A5, 0, false),
        Ink.Go => (0xA5E0BD, 0, false),
        Ink.Caution => (0xF8DD9C, 0, false),
        Ink.Fault => (Blush, 0, false),
        Ink.Measure or Ink.Verdict => (Alarm, 1.8, true),
        _ => (Text, 1.2, false),
    };
}
