using OrbitGrid.Campaigns.Planning;
using OrbitGrid.Numerics.Random;

namespace OrbitGrid.Campaigns.Rare;

/// <summary>Sums the dispersions' draws in the runs with the event.</summary>
internal sealed class PullSums(DrawIndex index)
{
    private static readonly ulong Dispersions = new RandomStream(0, 0, Design.StreamName).NameHash;

    // Divides an input's draws into low, middle and high.
    private const double TailStart = 1.5;

    private readonly List<Pull> _sums = [];
    private int _runs;

    /// <summary>In the order of the dispersions, and a few spare ones.</summary>
    public Pull[] Means =>
        [.. _sums.Select(sum => new Pull(sum.Shift / _runs, sum.Excess / _runs) { Low = sum.Low / _runs, High = sum.High / _runs })];

    /// <summary>Whether the study has drawn numbers of its own.</summary>
    public bool HasNoise => NoiseBlocks > 0;

    /// <summary>How many blocks of draws the study has made of its own.</summary>
    public int NoiseBlocks => index.Blocks.Count(block => !IsOfDispersions(block));

    public static bool IsOfDispersions(DrawBlock block) => block.Name == Dispersions;

    public void Add(Draws draws)
    {
        _runs++;

        // Dispersions are drawn before any run starts, so they have the first slots.
        for (var slot = 0; slot < index.Blocks.Count && index.Blocks[slot].Name == Dispersions; slot++)
        {
            foreach (var (k, draw) in draws[slot].ToArray().Index())
            {
                var at = Draws.Block * slot + k;
                if (at == _sums.Count)
                    _sums.Add(default);
                _sums[at] = new(_sums[at].Shift + draw, _sums[at].Excess + draw * draw - 1)
                {
                    Low = _sums[at].Low + (draw < -TailStart ? 1 : 0),
                    High = _sums[at].High + (draw > TailStart ? 1 : 0),
                };
            }
        }
    }
}
