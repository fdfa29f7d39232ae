using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace OrbitGrid.Numerics.Simd;

/// <summary>A pinned array whose first element starts a cache line. The collector frees it.</summary>
internal readonly struct AlignedArray<T> where T : unmanaged
{
    private const int CacheLine = 64;
    private readonly double[] _storage;
    private readonly int _offset;

    public unsafe AlignedArray(int length)
    {
        _storage = GC.AllocateArray<double>(checked((int)(((long)length * sizeof(T) + CacheLine + 7) / sizeof(double))), pinned: true);
        var address = (long)Unsafe.AsPointer(ref _storage[0]);
        _offset = (int)(-address & (CacheLine - 1)) / sizeof(double);
        Length = length;
    }

    public int Length { get; }

    public Span<T> Span
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => MemoryMarshal.CreateSpan(ref Unsafe.As<double, T>(ref _storage[_offset]), Length);
    }
}
