using System.Text;
using System.Text.RegularExpressions;
using Telemetry.Formats.Events;

namespace Telemetry.Formats.Logs;

/// <summary>One indication message of a code line: the bits that are 1. Every other bit of the unit is 0.</summary>
internal sealed record AtcsFrame(string Address, string? Name, string Time, string Seq, HashSet<string> Ones);

/// <summary>Reads the frames of an ATCS Monitor log: blocks of lines that each end in "Replay=".</summary>
/// <param name="take">Gives null, or why the frame is rejected.</param>
internal sealed partial class AtcsParser(EventIntake intake, Func<AtcsFrame, string?> take) : LineParser(intake)
{
    private Block? _block;
    private long _notIndications;

    protected override bool DecodesForItself => true;

    public static bool Recognizes(ReadOnlySpan<byte> head) =>
        head.IndexOf("MCP:"u8) >= 0 && (head.IndexOf("Replay="u8) >= 0 || head.IndexOf("Mnemonics="u8) >= 0);

    protected override string? ParseLine(ReadOnlySpan<byte> line)
    {
        var text = CodePages.Decode(WithoutMark(line)).Trim();
        if (text.Length == 0) return null;

        // The hex dump shows bytes as letters too, and could spell anything.
        if (HexDump().IsMatch(text)) return null;
        if (UnitLine().Match(text) is { Success: true } unit)
        {
            if (_block?.Address is not null) EndBlock();
            _block = new Block(
                Line, text)
            { Address = unit.Groups[1].Value, Name = unit.Groups[2].Success ? unit.Groups[2].Value.Trim() : null };
            return null;
        }

        var block = _block ??= new Block(Line, text);
        if (text.StartsWith("Replay=", StringComparison.Ordinal)) EndBlock(complete: true);
        else if (text.StartsWith("Mnemonics=", StringComparison.Ordinal)) block.Mnemonics = text["Mnemonics=".Length..];
        else if (text.StartsWith("Number=", StringComparison.Ordinal)) block.Type = text;
        else if (SeqField().Match(text) is { Success: true } seq) block.Seq = seq.Groups[1].Value;
        else if (TimeLine().IsMatch(text)) block.Time ??= text;
        return null;
    }

    protected override void Finish()
    {
        if (_block?.Address is not null) EndBlock();
        if (_notIndications > 0) Intake.Warn($"skipped {Words.Counted(_notIndications, "frame")} other than indication messages.");
    }

    [GeneratedRegex(@"^[0-9A-F]{2} [0-9A-F]{2}\s")]
    private static partial Regex HexDump();

    [GeneratedRegex(@"MCP:\s*([^\s(]+)(?:\s*\((.*)\))?")]
    private static partial Regex UnitLine();

    [GeneratedRegex(@"\bSSeq=(\S*)")]
    private static partial Regex SeqField();

    [GeneratedRegex(@"^\d+[/-]\d+[/-]\d+ ")]
    private static partial Regex TimeLine();

    private void EndBlock(bool complete = false)
    {
        var block = _block!;
        _block = null;
        var mayBeIndication = block.Type?.Contains("indication", StringComparison.OrdinalIgnoreCase) ?? block.Mnemonics is not null;
        if (complete && !mayBeIndication)
        {
            _notIndications++;
            return;
        }

        // Half a list of mnemonics would read as bits going to 0.
        var reason = !complete ? "the frame is cut short: it has no Replay= line"
            : block.Type is null ? "the frame has no message type"
            : block.Address is null ? "the frame has no MCP: line"
            : block.Time is null ? "the frame has no time"
            : block.Mnemonics is null ? "the frame has no Mnemonics= line, so its bits have no names"
            : take(new AtcsFrame(block.Address, block.Name, block.Time, block.Seq ?? "",
                [.. block.Mnemonics.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)]));
        if (reason is not null) Intake.Reject(block.Line, reason, Encoding.UTF8.GetBytes(block.FirstLine));
    }

    private sealed record Block(long Line, string FirstLine)
    {
        public string? Address { get; init; }

        public string? Name { get; init; }

        public string? Time { get; set; }

        public string? Seq { get; set; }

        public string? Type { get; set; }

        public string? Mnemonics { get; set; }
    }
}
