using System.CommandLine;
using Telemetry.Cli.Arguments;
using Telemetry.Cli.Output;
using Telemetry.Web.Access;

namespace Telemetry.Cli.Commands;

internal static class TokenCommand
{
    private static readonly Argument<string> Name =
        new("NAME") { Description = "Who or what will hold it. Actions are stored under this." };
    private static readonly Option<string> Role = Settings.Option<Role>("--role", "What it may do.");

    public static Command Create() => Settings.Run(
        new Command("token", "Make an API token: print it, and add its hash to the token file.") { Name, Role, AccessSettings.Tokens },
        Run);

    private static ExitStatus Run(Settings settings)
    {
        var path = settings.Required(AccessSettings.Tokens);
        _ = settings.Required(Role);
        Console.WriteLine(TokenFile.Add(path, settings.Get(Name), settings.Choice<Role>(Role)!.Value));
        Messages.Say($"Its hash is in {path}. The token cannot be shown again. To revoke it, delete its line.");
        return ExitStatus.Done;
    }
}
