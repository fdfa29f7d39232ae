using System.CommandLine;
using OrbitGrid.Campaigns.Input;

namespace OrbitGrid.CommandLine.Commands;

/// <summary>Reads an option from the command line or else from its variable: --silo-port is ORBITGRID_SILO_PORT.</summary>
internal static class OptionValues
{
    /// <summary>The value as campaign input, so that it is read and refused in the same words.</summary>
    public static Node? Node(this ParseResult parsed, Option<string> option) =>
        parsed.GetValue(option) is { } text ? new ScalarNode(new Location(option.Name), text) : FromEnvironment(option);

    public static string? Text(this ParseResult parsed, Option<string> option) => parsed.Node(option)?.AsText(option.Name);

    public static int Whole(this ParseResult parsed, Option<string> option, int min, int max, int otherwise) =>
        (int)(parsed.Node(option)?.AsWhole(option.Name[2..], min, max) ?? otherwise);

    public static bool Flag(this ParseResult parsed, Option<bool> option) =>
        parsed.GetValue(option)
            || (FromEnvironment(option) is { } node && node.At.Read(() => Scalars.Boolean(node.Text!, option.Name[2..])));

    /// <summary>Refuses options that were typed where they would be ignored.</summary>
    public static void Refuse(this ParseResult parsed, string why, params Option[] options)
    {
        if (options.FirstOrDefault(option => parsed.GetResult(option) is { Implicit: false }) is { } typed)
            throw new InputException($"{typed.Name} {why}.");
    }

    private static ScalarNode? FromEnvironment(Option option)
    {
        var name = "ORBITGRID_" + option.Name[2..].Replace('-', '_').ToUpperInvariant();
        return Environment.GetEnvironmentVariable(name) is { Length: > 0 } text ? new ScalarNode(new Location(name), text) : null;
    }
}
