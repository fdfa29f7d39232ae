namespace OrbitGrid.Astro.Gravity;

/// <summary>How much of the permanent tide a field's C20 holds. IERS Conventions (2010), sections 1.1 and 6.2.2.</summary>
internal enum TideSystem
{
    Unknown,

    /// <summary>None of it.</summary>
    TideFree,

    /// <summary>The Earth's permanent deformation.</summary>
    ZeroTide,

    /// <summary>That, and the mean potential of the Sun and the Moon themselves.</summary>
    MeanTide,
}

/// <summary>Names tide systems, and tells them apart.</summary>
internal static class TideSystems
{
    /// <summary>As an ICGEM header has it.</summary>
    public static string Spelling(this TideSystem system) => system switch
    {
        TideSystem.TideFree => "tide_free",
        TideSystem.ZeroTide => "zero_tide",
        TideSystem.MeanTide => "mean_tide",
        _ => "unknown",
    };

    /// <summary>The system that the Earth's normalised C20 shows, for EGM96's GM and radius.</summary>
    /// <remarks>
    /// The systems lie 4.2e-9 and 1.4e-8 apart. Within one, the published fields and GRACE's months differ by under 1e-9.
    /// </remarks>
    public static TideSystem OfC20(double c20) =>
        Math.Abs(c20 + 4.841653e-4) < 1e-9 ? TideSystem.TideFree
        : Math.Abs(c20 + 4.841695e-4) < 1e-9 ? TideSystem.ZeroTide
        : Math.Abs(c20 + 4.841834e-4) < 1e-9 ? TideSystem.MeanTide
        : TideSystem.Unknown;
}
