using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace OrbitGrid.Studies.Tests;

internal static class Spectrum
{
    /// <summary>The one-sided power spectrum by Welch's method: Hann windows that overlap by half.</summary>
    public static (double Frequency, double Psd)[] Welch(double[] series, double interval, int segment)
    {
        var (window, sums, count) = (Window.HannPeriodic(segment), new double[segment / 2], 0);
        for (var start = 0; start + segment <= series.Length; start += segment / 2, count++)
        {
            var values = window.Select((weight, i) => new Complex(weight * series[start + i], 0)).ToArray();
            Fourier.Forward(values, FourierOptions.NoScaling);
            for (var k = 0; k < sums.Length; k++)
                sums[k] += values[k].MagnitudeSquared();
        }

        var scale = 2 * interval / (count * window.Sum(weight => weight * weight));
        return [.. sums.Select((sum, k) => (k / (segment * interval), sum * scale)).Skip(1)];
    }
}
