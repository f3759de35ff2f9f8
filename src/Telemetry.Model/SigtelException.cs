namespace Telemetry.Model;

/// <summary>A failure that the user can mend. Its message is shown as it stands, with no stack trace.</summary>
internal class SigtelException(string message, Exception? cause = null) : Exception(message, cause);
