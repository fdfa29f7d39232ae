using System.CommandLine;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Campaigns.Input;

namespace OrbitGrid.CommandLine.Commands;

/// <summary>
/// Prints a script that makes a shell ask this command, with --line, what may follow. With no answer, the shell offers files.
/// </summary>
internal sealed class CompletionCommand : Command
{
    private static readonly Dictionary<string, string> Scripts = new()
    {
        ["bash"] = """
            _orbitgrid() {
              COMPREPLY=()
              while IFS= read -r word; do COMPREPLY+=("$word")
              done < <(orbitgrid completion --line "${COMP_LINE:0:COMP_POINT}" 2>/dev/null)
              [[ ${COMPREPLY[0]-} == *= ]] && compopt -o nospace 2>/dev/null
              return 0
            }
            complete -o default -F _orbitgrid orbitgrid
            """,
        ["zsh"] = """
            _orbitgrid() {
              local -a found
              found=(${(f)"$(orbitgrid completion --line "${words[1,CURRENT]}" 2>/dev/null)"})
              if [[ $found[1] == *= ]]; then compadd -S '' -a found; elif (( $#found )); then compadd -a found; else _files; fi
            }
            compdef _orbitgrid orbitgrid
            """,
        ["fish"] = "complete -c orbitgrid -a '(orbitgrid completion --line (commandline -cp) 2>/dev/null)'",
        ["powershell"] = """
            Register-ArgumentCompleter -Native -CommandName orbitgrid -ScriptBlock {
              param($word, $ast, $cursor)
              $length = $cursor - $ast.Extent.StartOffset
              orbitgrid completion --line "$ast".PadRight($length).Substring(0, $length) 2>$null
            }
            """,
    };

    public CompletionCommand(StudyCatalog studies)
        : base("completion", "Print a script that completes commands, campaigns and parameters in your shell.")
    {
        var shell = new Argument<string?>("SHELL")
        {
            Description = $"One of: {string.Join(", ", Scripts.Keys)}.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var line = new Option<string>("--line") { Hidden = true };
        Add(shell);
        Add(line);
        SetAction(parsed => Console.Write(string.Concat((parsed.GetValue(line) is { } typed
            ? Candidates(parsed.RootCommandResult.Command, typed.TrimStart().Split(' '), studies)
            : [Scripts[new ScalarNode(new Location("SHELL"), parsed.GetValue(shell) ?? "").AsWord("SHELL", Scripts.Keys)]])
            .Select(text => text + "\n"))));
    }

    private static IEnumerable<string> Candidates(Command root, string[] typed, StudyCatalog studies)
    {
        var (words, partial) = (typed[..^1].Where(word => word != "").Skip(1).ToArray(), typed[^1]);
        var command = root.Subcommands.FirstOrDefault(subcommand => subcommand.Name == words.FirstOrDefault()) ?? root;
        var candidates = words switch
        {
            _ when partial.StartsWith('-') =>
                command.Options.Where(option => !option.Hidden).Select(option => option.Name).Append("--help").Distinct(),
            [] => root.Subcommands.Select(subcommand => subcommand.Name),
            ["run" or "check"] when !partial.Contains('/') =>
                BuiltInCampaigns.Names.Concat(Directory.EnumerateFiles(".", "*.y*ml").Select(file => Path.GetFileName(file))),
            ["new"] => BuiltInCampaigns.Names,
            ["studies"] => studies.All.Select(study => study.Name),
            ["completion"] => Scripts.Keys,
            ["run" or "check", var campaign, .., "--set"] => ParametersOf(campaign, studies),
            _ => [],
        };
        return candidates.Where(candidate => candidate.StartsWith(partial, StringComparison.Ordinal));
    }

    private static IEnumerable<string> ParametersOf(string campaign, StudyCatalog studies) =>
        CampaignOptions.Read(campaign, Overrides.None, studies).Study.Parameters.Select(parameter => parameter.Name + "=");
}
