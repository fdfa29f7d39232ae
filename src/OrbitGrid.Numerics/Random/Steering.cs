using OrbitGrid.Numerics.Functions;

namespace OrbitGrid.Numerics.Random;

/// <summary>The address of four draws.</summary>
internal readonly record struct DrawBlock(ulong Name, long Counter, int Subcounter, bool IsUniform);

/// <summary>Numbers the blocks that a family of runs has drawn, so that each run can keep its own in an array.</summary>
internal sealed class DrawIndex
{
    private readonly Dictionary<DrawBlock, int> _slots = [];
    private readonly List<DrawBlock> _blocks = [];

    /// <summary>Held by whoever draws, since a study may do so from several threads.</summary>
    public Lock Gate { get; } = new();

    public IReadOnlyList<DrawBlock> Blocks => _blocks;

    public int SlotOf(in DrawBlock block)
    {
        ref var slot = ref System.Runtime.InteropServices.CollectionsMarshal.GetValueRefOrAddDefault(_slots, block, out var exists);
        if (!exists)
        {
            slot = _blocks.Count;
            _blocks.Add(block);
        }

        return slot;
    }
}

/// <summary>The standard normal numbers behind every draw that one run has made.</summary>
internal sealed class Draws
{
    public const int Block = 4;

    // Pages keep a long run's draws off the large-object heap, and a short run's few.
    private const int SmallPage = 32, LargePage = 1024, SmallPages = LargePage / SmallPage;

    private double[]?[] _pages = [];

    /// <summary>Empty if the run has not drawn that block.</summary>
    public ReadOnlySpan<double> this[int slot] =>
        Place(slot) is var (page, at) && page < _pages.Length && _pages[page] is { } values && values[at] != 0
        ? values.AsSpan(at, Block)
        : [];

    public Span<double> Room(int slot)
    {
        var (page, at) = Place(slot);
        if (page >= _pages.Length)
            Array.Resize(ref _pages, 2 * page + 1);
        return (_pages[page] ??= new double[Block * (page < SmallPages ? SmallPage : LargePage)]).AsSpan(at, Block);
    }

    private static (int Page, int At) Place(int slot) =>
        slot < LargePage ? (slot / SmallPage, Block * (slot % SmallPage)) : (SmallPages - 1 + slot / LargePage, Block * (slot % LargePage));
}

/// <summary>
/// Makes one run's draws a small step from another's: u' = sqrt(1 - s^2) u + s z, where z is the run's own draw. That keeps the standard
/// normal law in any dimension (Papaioannou et al. 2015). A draw that the other run never made is the run's own.
/// </summary>
/// <param name="step">s, from 0 for the same draws to 1 for fresh ones.</param>
internal sealed class Steering(DrawIndex index, Draws? from, double step)
{
    private const double LeastUniform = 1.0 / (1L << 53);

    private readonly double _kept = Math.Sqrt(1 - step * step);

    public DrawIndex Index => index;

    public Draws Draws { get; } = new();

    /// <summary>Blocks that the run takes as they are, in place of a step.</summary>
    public Draws? Preset { get; init; }

    public static double ToUniform(double normal) => Math.Clamp(StandardNormal.Cdf(normal), 1e-300, 1 - LeastUniform);

    /// <summary>Replaces one lane's normal draws, a block for each slot. The caller holds the index's gate.</summary>
    /// <param name="draws">Those of all lanes, interleaved.</param>
    public void Steer(ReadOnlySpan<int> slots, Span<double> draws, int lane, int lanes, bool isUniform)
    {
        for (var i = 0; i < slots.Length; i++)
        {
            var before = from is null ? [] : from[slots[i]];
            var preset = Preset is null ? [] : Preset[slots[i]];
            var after = Draws.Room(slots[i]);
            for (var k = 0; k < Draws.Block; k++)
            {
                ref var draw = ref draws[(Draws.Block * i + k) * lanes + lane];
                after[k] = !preset.IsEmpty ? preset[k] : before.IsEmpty ? draw : _kept * before[k] + step * draw;
                draw = isUniform ? ToUniform(after[k]) : after[k];
            }
        }
    }
}
