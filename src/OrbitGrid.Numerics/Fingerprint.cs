using OrbitGrid.Numerics.Functions;
using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.Numerics;

/// <summary>Short hashes of what this process's arithmetic gives for fixed arguments. Where one differs, so may rows.</summary>
internal static class Fingerprint
{
    /// <summary>Of our own functions and lane kernels. It should be the same on every machine.</summary>
    public static string Own => field ??= Hash(128, ProbeOwn);

    /// <summary>Of <see cref="Math"/>, which a user's study may call.</summary>
    /// <remarks>Two good libraries differ in about one value of a thousand, hence the many probes.</remarks>
    public static string Platform => field ??= Hash(4096, ProbePlatform);

    private static void ProbeOwn(Digest digest, double unit, double wide)
    {
        digest.Add(Elementary.Sin(wide), Elementary.Cos(wide), Elementary.Tan(wide));
        digest.Add(Elementary.Asin(unit), Elementary.Acos(unit), Elementary.Atan2(wide, unit));
        digest.Add(Elementary.Exp(wide), Elementary.Log(unit), Elementary.Log10(unit));
        digest.Add(Elementary.Pow(unit, wide), Elementary.Hypot(unit, wide), Elementary.SinPi(wide));
        digest.Add(Elementary.LogOnePlus(unit), StandardNormal.Cdf(wide), StandardNormal.Quantile(unit));

        // Every width gives the bits of one lane.
        LaneMath.SinCosTurns<Lanes1>(wide, out var sin, out var cos);
        digest.Add(sin[0], cos[0], LaneMath.Log<Lanes1>(unit)[0]);
    }

#pragma warning disable RS0030 // The platform's functions are what is being measured.
    private static void ProbePlatform(Digest digest, double unit, double wide)
    {
        digest.Add(Math.Sin(wide), Math.Cos(wide), Math.Tan(wide));
        digest.Add(Math.Asin(unit), Math.Acos(unit), Math.Atan2(wide, unit));
        digest.Add(Math.Exp(wide), Math.Log(2 * unit), Math.Log10(unit));
        digest.Add(Math.Pow(unit, wide), Math.Atan(wide), Math.Cbrt(wide));
        digest.Add(Math.Sinh(wide), Math.Tanh(unit), Math.Log2(unit));
        digest.Add(double.Hypot(unit, wide), double.Lerp(wide, 1, unit), double.SinPi(wide));
    }
#pragma warning restore RS0030

    private static string Hash(int probes, Action<Digest, double, double> probe)
    {
        var digest = new Digest();
        for (var n = 1UL; n <= (ulong)probes; n++)
            probe(digest, Spread(n, 0x9E3779B97F4A7C15), 40 * Spread(n, 0x6A09E667F3BCC909) - 20);
        return digest.ToString();
    }

    /// <summary>The fractional part of n times an irrational number, which fills (0, 1) evenly.</summary>
    private static double Spread(ulong n, ulong step) => (double)(long)((n * step) >> 11) / (1L << 53);

    /// <summary>A multiply-and-shift hash, since loading a cryptographic one takes longer than all the probes.</summary>
    private sealed class Digest
    {
        private ulong _state;

        public void Add(double first, double second, double third) => _state = Mix(Mix(Mix(_state, first), second), third);

        public override string ToString() => ((uint)_state).ToString("x8");

        private static ulong Mix(ulong state, double value)
        {
            var product = (state ^ BitConverter.DoubleToUInt64Bits(value)) * 0x9E3779B97F4A7C15;
            return product ^ (product >> 32);
        }
    }
}
