using System.CommandLine;
using Telemetry.Cli.Arguments;
using Telemetry.Cli.Output;
using Telemetry.Drafting;
using Telemetry.Formats;
using Telemetry.Formats.Territories;
using Telemetry.Streaming.Batch;

namespace Telemetry.Cli.Commands;

internal static class DraftCommand
{
    private static readonly Option<string> Name = Settings.Option("--name", "NAME", "The territory's name. The default is draft.");

    public static Command Create() => Settings.Run(
        new Command("draft", "Print a territory learned from logs.") { CommonOptions.Files, Name }.WithLogOptions(), RunAsync);

    private static async Task<ExitStatus> RunAsync(Settings settings, CancellationToken cancel)
    {
        var (name, timeZone, none) = (settings.Text(Name) ?? "draft", CommonOptions.ReadTimeZone(settings), new Railroad([]));
        using var logs = CommonOptions.OpenLogs(settings, none);
        DraftYaml Spelled(Draft draft) => new(draft, name, timeZone, logs.CodeLine.NameOf);

        var (draft, territory, rejected) = await Messages.WithProgressAsync(async progress =>
        {
            var (seen, rejected) = Observing.Read(logs, none, timeZone, Messages.ReadingLog, progress);
            progress("Learning", 0);
            var draft = Draft.Learn(seen, logs.CodeLine.Has);
            if (draft.Sites.Count == 0) throw new SigtelException(NothingKnown(draft));

            // Reading the draft back proves that it can be used, and judging the logs with it shows where the two disagree.
            var railroad = TerritoryFiles.Parse(("the draft", Spelled(draft).ToString())).OrThrow();
            logs.CodeLine.ApplySeqWraps(railroad);
            var analysis = new Analysis(logs, railroad, new AnalysisOptions { Progress = progress }, QuietLog.Instance);
            using var judged = await analysis.RunAsync(cancel);
            draft.Contradict(judged.Findings.InOrder());
            return (draft, railroad.Territories[0], rejected);
        });

        var yaml = Spelled(draft);
        using (var output = Lines.OpenText()) output.Write(yaml);
        var unknown = draft.Sites.Sum(site => site.Unknown.Count) + draft.OtherUnits.Sum(unit => unit.Points.Count);
        Messages.Warn(DraftYaml.Caution);
        Messages.Say($"Drafted {CheckCommand.Contents(territory)}; "
            + $"{Words.Counted(yaml.ForReview, "remark")} marked REVIEW, {Words.Counted(unknown, "point")} unknown.");
        return rejected > 0 ? ExitStatus.LinesRejected : ExitStatus.Done;
    }

    private static string NothingKnown(Draft draft) => draft.OtherUnits.Count == 0
        ? "The logs hold no events to draft from."
        : "No point is named like a track (1TR, 1TK), a switch (1NWPR, NWK) or a signal (2EHR, EGK), "
            + "so the territory must be written by hand. "
            + $"Unknown: {Words.Some(draft.OtherUnits.SelectMany(unit => unit.Points).Distinct())}.";
}
