using System.CommandLine;
using Telemetry.Cli.Arguments;

namespace Telemetry.Cli.Commands;

/// <summary>Each script asks sigtel itself what can come next, so it never goes out of date. Paths are left to the shell.</summary>
internal static class CompletionCommand
{
    private const string Bash = """
        _sigtel() {
          local word=${COMP_WORDS[COMP_CWORD]} line=${COMP_LINE:0:$COMP_POINT} choice
          COMPREPLY=()
          while IFS= read -r choice; do
            [[ $choice == "$word"* && ($choice != [-/]* || $word == -*) ]] && COMPREPLY+=("$choice")
          done < <("${COMP_WORDS[0]}" "[suggest:${#line}]" "$line" 2>/dev/null)
          return 0
        }
        complete -o default -F _sigtel sigtel
        """;

    private const string Zsh = $"""
        autoload -U +X bashcompinit && bashcompinit
        {Bash}
        """;

    private const string Fish = """
        function __sigtel
          set -l line (commandline -cp)
          sigtel "[suggest:"(string length -- "$line")"]" "$line" 2>/dev/null | string match -v '/*'
        end
        complete -c sigtel -a '(__sigtel)'
        """;

    private static readonly Argument<string> Shell =
        new Argument<string>("SHELL") { Description = "The shell to print it for." }.AcceptOnlyFromAmong("bash", "zsh", "fish");

    public static Command Create() => Settings.Run(
        new Command("completion", "Print a script that completes commands and options, as in: source <(sigtel completion bash)") { Shell },
        settings =>
        {
            Console.WriteLine(settings.Get(Shell) switch { "bash" => Bash, "zsh" => Zsh, _ => Fish });
            return ExitStatus.Done;
        });
}
