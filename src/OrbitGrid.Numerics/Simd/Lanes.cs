using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace OrbitGrid.Numerics.Simd;

/// <summary>Work that can run at any lane width.</summary>
internal interface ILaneKernel
{
    void Run<T>() where T : unmanaged, ILanes<T>;
}

/// <summary>Chooses a lane width, and moves values in and out of lanes.</summary>
internal static class Lanes
{
    public const int MaxCount = 8;

    /// <summary>The most lanes that this processor has in hardware.</summary>
    public static int Widest { get; } =
        Vector512.IsHardwareAccelerated ? 8 : Vector256.IsHardwareAccelerated ? 4 : Vector128.IsHardwareAccelerated ? 2 : 1;

    public static void Dispatch(int count, ILaneKernel kernel)
    {
        switch (count)
        {
            case 1: kernel.Run<Lanes1>(); break;
            case 2: kernel.Run<Lanes2>(); break;
            case 4: kernel.Run<Lanes4>(); break;
            case 8: kernel.Run<Lanes8>(); break;
            default: throw new ArgumentOutOfRangeException(nameof(count), count, "A lane count is 1, 2, 4 or 8.");
        }
    }

    /// <summary>One value per item. Spare lanes repeat the last item, so that they stay finite.</summary>
    public static T Gather<T, TItem>(ReadOnlySpan<TItem> items, Func<TItem, double> value) where T : unmanaged, ILanes<T>
    {
        T lanes = default;
        for (var lane = 0; lane < T.Count; lane++)
            Set(ref lanes, lane, value(items[Math.Min(lane, items.Length - 1)]));
        return lanes;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Set<T>(ref T lanes, int lane, double value) where T : unmanaged, ILanes<T> =>
        MemoryMarshal.Cast<T, double>(new Span<T>(ref lanes))[lane] = value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T FromBits<T>(ulong bits) where T : unmanaged, ILanes<T> => BitConverter.UInt64BitsToDouble(bits);

    /// <summary>Zeroed storage on a 64-byte boundary: a 512-bit load that straddles two cache lines costs two.</summary>
    public static AlignedArray<T> Allocate<T>(int length) where T : unmanaged => new(length);
}
