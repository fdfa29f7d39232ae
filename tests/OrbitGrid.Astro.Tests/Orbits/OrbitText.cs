using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Astro.Ephemerides;
using OrbitGrid.Astro.Formats;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Numerics.Geometry;

namespace OrbitGrid.Astro.Tests;

/// <summary>What the tests of orbit files share.</summary>
internal static class OrbitText
{
    public static SkyTable BuiltInSky { get; } = new(EopTable.BuiltIn, De405.BuiltIn);

    public static OrbitSource Read(string text, string? satellite = null) => OrbitFile.Read([], () => text, "a", BuiltInSky, satellite);

    public static string Refusal(string text, string? satellite = null) =>
        Assert.Throws<InvalidDataException>(() => Read(text, satellite)).Message;

    public static void Near(Vec3 expected, Vec3 actual, double tolerance) => Assert.InRange((expected - actual).Norm, 0, tolerance);

    /// <summary>The same keywords as XML elements.</summary>
    public static string Xml(string kind, string keywords) => $"<?xml version='1.0'?>\n<ndm><{kind}><body><segment>\n" + string.Concat(
        from line in keywords.Split('\n').Skip(1)
        let parts = line.Split(['=', '[', ']'], StringSplitOptions.TrimEntries)
        where parts.Length > 1
        select $"<{parts[0]}{(parts.Length > 2 ? $" units='{parts[2]}'" : "")}>{parts[1]}</{parts[0]}>\n")
        + $"</segment></body></{kind}></ndm>";

    /// <summary>Seeded damage gives a refusal that names the file, or finite numbers, and never another exception.</summary>
    public static void SurvivesDamage(string text)
    {
        const string Typed = "0123456789-+.eE =[]<>,\"\nX";
        var random = new Random(16);
        for (var trial = 0; trial < 100; trial++)
        {
            var at = random.Next(text.Length);
            var damaged = trial % 10 == 0 ? text[..at] : text.Remove(at, random.Next(2)).Insert(at, $"{Typed[random.Next(Typed.Length)]}");
            try
            {
                var source = Read(damaged);
                var (position, velocity) = source.StateAt(source.Epoch);
                Assert.True(double.IsFinite(position.Norm + velocity.Norm + (source.Covariance?[0, 0] ?? 0)), damaged);
            }
            catch (InvalidDataException error)
            {
                Assert.StartsWith("a:", error.Message, StringComparison.Ordinal);
            }
        }
    }
}
