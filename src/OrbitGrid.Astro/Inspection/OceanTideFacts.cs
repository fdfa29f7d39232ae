using OrbitGrid.Astro.Tides;

namespace OrbitGrid.Astro.Inspection;

/// <summary>Describes an ocean tide model.</summary>
internal static class OceanTideFacts
{
    public static FileFacts Of(OceanTideModel model) => new("ocean-tides", "IERS Cnm-Snm", model.Records, "coefficient lines")
    {
        Details = [("max_degree", model.Degree), ("waves", string.Join(", ", model.Waves.Select(wave => wave.Name)))],
        Notes = model.Warnings,
    };
}
