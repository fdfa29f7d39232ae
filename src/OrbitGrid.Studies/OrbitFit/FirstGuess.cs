using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Astro.Estimation;
using OrbitGrid.Astro.Formats;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Measurements;
using OrbitGrid.Astro.Time;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Studies.Common;
using OrbitGrid.Studies.Tracking;

namespace OrbitGrid.Studies.OrbitFit;

/// <summary>Where a fit starts: the campaign's state, that of its orbit_file, or one found in the observations. Never the truth.</summary>
internal static class FirstGuess
{
    /// <summary>The guess, and the parameters with what an orbit file says of the spacecraft.</summary>
    public static (OrbitFitParameters Filled, Epoch Time, CentredState State) Of(
        OrbitFitParameters p, OrbitSource? source, Epoch epoch, Observation[] observations, OrbitSource? states, SkyTable sky,
        StudyContext context)
    {
        if (source is not null)
        {
            var time = new[] { epoch, observations[0].Time }.Where(one => source.Covers(one, one)).DefaultIfEmpty(source.Epoch).First();
            var filled = FileStart.Applied(p with { Epoch = time }, source, context);
            return (filled, filled.Epoch, filled.GivenState);
        }

        if (p.GeostationaryLongitudeDeg is { } longitude)
            return (p, epoch, GeostationaryStart.StateAt(longitude, sky.Rotation(epoch), p.GravityDegree));

        if (p.Guess is { } guess)
        {
            return guess.Position.Norm > p.Body.Radius ? (p, epoch, guess) : throw new ParameterException(nameof(p.XM),
                $"The first guess is inside {p.Body}. Give x_m, y_m and z_m in metres from the centre, not in kilometres.");
        }

        var e = p.Estimator;
        if (e.RoleOf(Family.State) != Role.Estimated || e.PositionPriorM is not null || e.VelocityPriorMS is not null)
        {
            throw new ParameterException(nameof(e.Estimate), "A state that is not estimated, or has a prior, must be given. "
                + "Give orbit_file, or x_m and its fellows; or truth_file, for residuals against that.");
        }

        var (found, state) = InitialOrbit.Of(observations, p.Body, sky)
            ?? OwnState() ?? throw new ParameterException(nameof(p.ObservationsFile),
            "No first guess can be found in these observations. That takes two positions, or two ranges with their angles, "
            + "within a quarter "
            + "of a revolution. Give orbit_file, which may be a TLE, or x_m and its fellows"
            + (p.TruthFile is null ? "." : "; or take state out of estimate, for residuals against truth_file."));
        return (p, found, state);

        (Epoch, CentredState)? OwnState()
        {
            var time = observations[0].Time;
            return states?.StateAt(time) is var (position, velocity)
                ? (time, new CentredState(states.Centre, position, velocity).About(p.Body.Centre, sky.Ephemeris, time))
                : null;
        }
    }
}
