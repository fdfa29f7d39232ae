namespace OrbitGrid.Astro.Time;

/// <summary>The scales that follow from TAI by definition. UT1 is observed, so it belongs to the table of Earth orientation.</summary>
internal enum TimeScale { Utc, Tai, Tt, Tdb, Gps }
