using Telemetry.Model.Regulation;

namespace Telemetry.Formats.Inspections;

/// <summary>How a test came out, or else what was done to the equipment.</summary>
internal enum TestResult { Pass, Fail, Installed, Modified, Disarranged, Retired }

/// <summary>One line of a railroad's test records.</summary>
internal sealed record TestRecord(
    string Place, string Equipment, RequiredTest Test, DateOnly Date, TestResult Result, string Who, int Line);
