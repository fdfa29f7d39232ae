namespace OrbitGrid.Numerics.Random;

/// <summary>Keyed permutations of bits.</summary>
internal static class Scrambling
{
    // The 63 nodes of a binary tree of six levels take their coins from one 64-bit hash.
    private const int LevelsPerHash = 6;

    /// <summary>SplitMix64's finaliser.</summary>
    public static ulong Mix(ulong x)
    {
        x += 0x9E3779B97F4A7C15;
        x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9;
        x = (x ^ (x >> 27)) * 0x94D049BB133111EB;
        return x ^ (x >> 31);
    }

    /// <summary>
    /// Owen's nested scrambling: each bit is flipped by a coin that the bits above it choose. Every aligned block of a power of two
    /// maps onto such a block, so strata stay strata while each value becomes uniform.
    /// </summary>
    public static uint Nested(uint digits, ulong key)
    {
        var flips = 0u;
        for (var top = 31; top >= 0; top -= LevelsPerHash)
        {
            var bitsAbove = ((1UL << 32) | digits) >> (top + 1);
            var coins = Mix(key + bitsAbove);
            var node = 1;
            for (var bit = top; bit > top - LevelsPerHash && bit >= 0; bit--)
            {
                flips |= (uint)((coins >> node) & 1) << bit;
                node = 2 * node + (int)((digits >> bit) & 1);
            }
        }

        return digits ^ flips;
    }
}
