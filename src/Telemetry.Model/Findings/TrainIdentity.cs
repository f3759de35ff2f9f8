namespace Telemetry.Model.Findings;

/// <summary>The train that a finding is about.</summary>
/// <param name="Train">From <see cref="Name"/>, as is <paramref name="Behind"/>, the nearest train that was following it.</param>
/// <param name="Direction">A section's word, such as "east", or else "toward" the end of the line.</param>
internal sealed record TrainIdentity(string Train, string? Direction, string? Locomotive, string? Behind)
{
    /// <summary>The wayside knows no train numbers, so a train is named for where and when it was first seen.</summary>
    public static string Name(string site, string track, long since) => $"{site}/{track}@{Times.Iso(since)}";
}
