using System.CommandLine;
using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.CommandLine.Commands;

/// <summary>How much of this machine to use. Neither option changes a result.</summary>
internal sealed class ComputeOptions
{
    public ComputeOptions(Command command)
    {
        command.Add(ThreadsOption);
        command.Add(LanesOption);
    }

    public Option<string> ThreadsOption { get; } = new("--threads")
    {
        Description = "Compute threads. Default: one per core.",
        HelpName = "N",
    };

    public Option<string> LanesOption { get; } =
        new("--lanes")
        {
            Description = "Runs per SIMD register: 1 (scalar), 2, 4 or 8. Default: the most this processor has.",
            HelpName = "N",
        };

    public int Threads(ParseResult parsed) => parsed.Whole(ThreadsOption, 1, 4096, Environment.ProcessorCount);

    public int LaneCount(ParseResult parsed) =>
        parsed.Node(LanesOption) is { } lanes ? int.Parse(lanes.AsWord("lanes", "1", "2", "4", "8")) : Lanes.Widest;
}
