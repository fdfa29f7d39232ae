using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace OrbitGrid.Numerics.Random;

/// <summary>Gaussian series with a given spectrum, shaped in the frequency domain. Safe to share between threads.</summary>
/// <remarks>
/// The transform is half again as long as the series, so that its ends are not tied together. It is our own because MathNet's moves
/// to the thread pool and makes its twiddle factors anew in each of the tens of thousands of calls.
/// </remarks>
internal sealed class ColouredNoise
{
    private readonly double[] _amplitudes;
    private readonly Complex[] _twiddles;

    /// <param name="oneSidedPsd">In units squared per hertz. It is not asked for at zero.</param>
    public ColouredNoise(Func<double, double> oneSidedPsd, double interval, int length)
    {
        var size = (int)BitOperations.RoundUpToPowerOf2((uint)(length + length / 2 + 1));
        var spacing = 1 / (size * interval);
        _twiddles = [.. Enumerable.Range(0, size / 2)
            .Select(k => new Complex(Elementary.CosPi(2.0 * k / size), Elementary.SinPi(2.0 * k / size)))];

        // Kept in bit-reversed order, which is the order that the transform wants and costs white draws nothing.
        _amplitudes = new double[size];
        for (int k = 1, reversed = 0; k < size; k++)
        {
            for (var bit = size / 2; ((reversed ^= bit) & bit) == 0; bit /= 2)
            {
            }

            _amplitudes[reversed] = Math.Sqrt(oneSidedPsd(Math.Min(k, size - k) * spacing) * spacing / 2);
        }
    }

    /// <summary>Two independent series: the real and the imaginary part of one transform.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(RandomStream stream, Span<double> first, Span<double> second)
    {
        var buffer = ArrayPool<Complex>.Shared.Rent(_amplitudes.Length);
        var values = buffer.AsSpan(0, _amplitudes.Length);
        stream.FillNormal(MemoryMarshal.Cast<Complex, double>(values));
        for (var k = 0; k < values.Length; k++)
            values[k] = new(values[k].Real * _amplitudes[k], values[k].Imaginary * _amplitudes[k]);
        for (var half = 1; half < values.Length; half *= 2)
        {
            for (int start = 0, step = _twiddles.Length / half; start < values.Length; start += 2 * half)
            {
                Span<Complex> even = values.Slice(start, half), odd = values.Slice(start + half, half);
                for (var k = 0; k < even.Length; k++)
                {
                    var (kept, turned) = (even[k], odd[k] * _twiddles[k * step]);
                    (even[k], odd[k]) = (kept + turned, kept - turned);
                }
            }
        }

        for (var k = 0; k < first.Length; k++)
            (first[k], second[k]) = (values[k].Real, values[k].Imaginary);
        ArrayPool<Complex>.Shared.Return(buffer);
    }
}
