namespace OrbitGrid.Astro.Measurements;

/// <summary>The mean length of a signal's legs: half the round trip, unless it is one-way.</summary>
internal sealed class RangeObservable(Route route) : Observable("range", Quantity.Range)
{
    public override Route Route => route;

    /// <summary>The range after which the ranging code repeats; zero if it does not.</summary>
    public double Modulus { get; init; }

    /// <summary>
    /// For range units, which count the cycles that were sent while the signal was under way (Moyer 2000, section 13.5): the frequency
    /// at which cycles were turned into metres. Null for a range that is a time of flight.
    /// </summary>
    public double? CountedAtHz { get; init; }

    public override Prediction Predict(Scene scene, double tag)
    {
        var path = scene.Tagged(route, tag);
        var delay = route.HardwareDelayS + (route.Legs == 2 ? scene.Model.TransponderDelayS : 0);
        var range = path.Range + (path.Total.OnCode + Light.Speed * delay) / route.Legs;
        var scale = CountedAtHz is { } hertz
            ? route.Carrier.Mean(
                route.GenerationTime(path, scene.Model), path.Sight.Time + route.ReceiverDelayS) / hertz
            : 1;
        return new(range * scale, new(path.Departure, path.RangeGradient * scale)) { Period = Modulus };
    }
}
