namespace OrbitGrid.Astro.Tracking;

/// <param name="AxisOffset">Between the antenna's two axes, in metres.</param>
internal sealed record Station(string Name, Site Site, Mount Mount = Mount.AzEl, double AxisOffset = 0)
{
    /// <summary>
    /// Deep Space Network antennas in ITRF93, as the Tudat library tabulates them, without plate motion; and a site in Daejeon.
    /// </summary>
    public static IReadOnlyList<Station> BuiltIn { get; } =
    [
        Dss(14, -2353621.420, -4641341.472, 3677052.318), Dss(24, -2354906.711, -4646840.095, 3669242.325),
        Dss(27, -2349915.428, -4656756.406, 3660096.469) with { AxisOffset = 1.8288 },
        Dss(34, -4461147.093, 2682439.239, -3674393.133), Dss(43, -4460894.917, 2682361.507, -3674748.152),
        Dss(54, 4849434.488, -360723.8999, 4114618.835), Dss(63, 4849092.518, -360180.3480, 4115109.251),
        new("Daejeon", Site.FromDegrees(36.37, 127.37, 0)),
    ];

    private static Station Dss(int number, double x, double y, double z) => new($"DSS-{number}", Site.FromItrf(new(x, y, z)));
}
