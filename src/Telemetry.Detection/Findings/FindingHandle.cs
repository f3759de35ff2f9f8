namespace Telemetry.Detection.Findings;

/// <summary>Names a finding to the ledger. The default names none.</summary>
internal readonly record struct FindingHandle(long Number);
