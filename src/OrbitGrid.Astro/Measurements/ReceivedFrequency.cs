namespace OrbitGrid.Astro.Measurements;

/// <summary>
/// The mean frequency at a receiver. The cycles of a count are those that were sent between the starts of its first and last signal,
/// so it is M f (1 - d(light time) / dt), with f the mean frequency over that time (Moyer 2000, section 13.3).
/// </summary>
internal sealed class ReceivedFrequency(Route route, Count count) : Observable("frequency", Quantity.Doppler)
{
    public override Route Route => route;

    public override Count Count => count;

    public override Prediction Predict(Scene scene, double tag)
    {
        var (rate, start, end) = count.RangeRate(scene, route, tag);
        var sent = route.Carrier.Mean(route.GenerationTime(start, scene.Model), route.GenerationTime(end, scene.Model));
        var atRest = route.Turnaround * sent * ClockRate.Ratio(scene, start, end);
        var shift = Count.Scaled(rate, -atRest * route.Legs / Light.Speed);
        return shift with { Value = atRest + shift.Value };
    }
}
