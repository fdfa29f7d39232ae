using System.Runtime.CompilerServices;
using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.Numerics.Random;

/// <summary>The counter-based generator Threefry-4x64-20 of Salmon et al. (2011), on the bit patterns of lanes.</summary>
/// <remarks>Chosen over Philox because it needs only add, rotate and xor, which every SIMD width has for 64 bits.</remarks>
internal static class Threefry
{
    private const ulong KeyParity = 0x1BD11BDAA9FC1A22;

    /// <summary>Replaces each counter of four words with its random block. The fourth key word is zero.</summary>
    /// <remarks>One block is a single long chain, so all take each group of four rounds in turn, and the processor overlaps them.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Blocks<T>(T k0, T k1, T k2, Span<T> words) where T : unmanaged, ILanes<T>
    {
        T k3 = default, k4 = k0 ^ k1 ^ k2 ^ Lanes.FromBits<T>(KeyParity);
        for (ulong injection = 0; injection <= 5; injection++)
        {
            var last = T.AddBits(k3, Lanes.FromBits<T>(injection));
            for (var at = 0; at + 4 <= words.Length; at += 4)
            {
                var x = words.Slice(at, 4);
                T a = x[0], b = x[1], c = x[2], d = x[3];
                if ((injection & 1) == 1)
                {
                    Mix(ref a, ref b, 14); Mix(ref c, ref d, 16);
                    Mix(ref a, ref d, 52); Mix(ref c, ref b, 57);
                    Mix(ref a, ref b, 23); Mix(ref c, ref d, 40);
                    Mix(ref a, ref d, 5); Mix(ref c, ref b, 37);
                }
                else if (injection > 0)
                {
                    Mix(ref a, ref b, 25); Mix(ref c, ref d, 33);
                    Mix(ref a, ref d, 46); Mix(ref c, ref b, 12);
                    Mix(ref a, ref b, 58); Mix(ref c, ref d, 22);
                    Mix(ref a, ref d, 32); Mix(ref c, ref b, 32);
                }

                (x[0], x[1], x[2], x[3]) = (T.AddBits(a, k0), T.AddBits(b, k1), T.AddBits(c, k2), T.AddBits(d, last));
            }

            (k0, k1, k2, k3, k4) = (k1, k2, k3, k4, k0);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Mix<T>(ref T sum, ref T rotated, int bits) where T : unmanaged, ILanes<T>
    {
        sum = T.AddBits(sum, rotated);
        rotated = (T.ShiftBitsLeft(rotated, bits) | T.ShiftBitsRight(rotated, 64 - bits)) ^ sum;
    }
}
