using System.CommandLine;
using System.CommandLine.Parsing;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Input;
using OrbitGrid.Cli.Commands;
using OrbitGrid.Cli.Terminal;
using OrbitGrid.Studies;

namespace OrbitGrid.Cli;

/// <summary>The <c>orbitgrid</c> command line.</summary>
internal static class OrbitGridTool
{
    /// <summary>Runs one command with the built-in studies and any others, and returns its exit code.</summary>
    public static async Task<int> RunAsync(string[] args, params Study[] studies)
    {
        using var interrupt = new Interrupt();
        try
        {
            var parsed = Root(new StudyCatalog([.. BuiltInStudies.All, .. studies]))
                .Parse(args is [] ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
            if (parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
                throw new InputException(Explain(parsed));
            var configuration = new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null };
            return await parsed.InvokeAsync(configuration, interrupt.Token);
        }
        catch (OperationCanceledException) when (interrupt.Token.IsCancellationRequested)
        {
            return ExitCode.Interrupted;
        }
        catch (Exception error)
        {
            var expected = error is InputException or IOException or UnauthorizedAccessException;
            Console.Error.WriteLine(Environment.GetEnvironmentVariable("ORBITGRID_DEBUG") == "1" ? error.ToString()
                : expected ? Quote.Printable(error.Message)
                : $"OrbitGrid failed: {Quote.Printable(error.Message)} (Set ORBITGRID_DEBUG=1 for details.)");
            return error is InputException ? ExitCode.BadInput : ExitCode.Failure;
        }
    }

    private static Command Root(StudyCatalog studies) => new("orbitgrid", "Monte Carlo campaigns for spaceflight: YAML in, Parquet and statistics out.")
    {
        new System.CommandLine.Help.HelpOption(),
        new VersionOption(),
        new RunCommand(studies),
        new CheckCommand(studies),
        new StatusCommand(studies),
        new ReplayCommand(studies),
        new ReportCommand(studies),
        new ExportCommand(studies),
        new StudiesCommand(studies),
        new NewCommand(),
        new SiloCommand(studies),
        new ListCommand(),
        new CancelCommand(),
        new CertsCommand(),
    };

    private static string Explain(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        var known = command.Subcommands.Select(subcommand => subcommand.Name).Concat(command.Options.Select(option => option.Name));

        // A misspelt option is taken for an argument, and the word that is left over is then not the one to blame.
        var misspelt = parsed.Tokens.Where(token => token.Type == TokenType.Argument && token.Value.StartsWith("--", StringComparison.Ordinal));
        var cause = misspelt.Select(token => token.Value).Concat(parsed.UnmatchedTokens).FirstOrDefault() is { } stray
            ? $"{Quote.Of(stray)} is not understood here.{(Suggestion.Nearest(stray, known) is { } near ? $" Did you mean '{near}'?" : "")}"
            : parsed.Errors[0].Message;
        return $"{cause} See 'orbitgrid {(parsed.CommandResult.Parent is CommandResult ? command.Name + " " : "")}--help'.";
    }
}
