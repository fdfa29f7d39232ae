namespace OrbitGrid.Astro.Formats;

/// <summary>The spacecraft parameters of an OPM or an OMM. Each is null if the message does not give it.</summary>
internal sealed record SpacecraftKeywords(
    double? MassKg, double? DragAreaM2, double? DragCoefficient, double? SrpAreaM2, double? Reflectivity)
{
    public static readonly string[] Keys = ["MASS", "DRAG_AREA", "DRAG_COEFF", "SOLAR_RAD_AREA", "SOLAR_RAD_COEFF"];

    public static SpacecraftKeywords Of(KeywordBlock message)
    {
        var mass = Size("MASS", "kg");
        if (mass == 0)
            message.Line("MASS").Warn("a MASS of 0 is taken as not known");
        return new(
            mass == 0 ? null : mass, Size("DRAG_AREA", "m**2"), Size("DRAG_COEFF"),
            Size("SOLAR_RAD_AREA", "m**2"), Size("SOLAR_RAD_COEFF"));

        double? Size(string key, string? unit = null) => message.Has(key) ? message.NotNegative(key, unit) : null;
    }
}
