using OrbitGrid.Astro.Estimation;
using OrbitGrid.Astro.Formats;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Time;
using OrbitGrid.Studies.Tracking;

namespace OrbitGrid.Studies.OrbitFit;

/// <summary>A fitted orbit as CCSDS messages.</summary>
internal static class FitFiles
{
    private const int FewestSteps = 8, MostSteps = 200_000;

    // Radians of the orbit at its lowest. Lagrange's polynomial of degree 7 then keeps to about a millimetre.
    private const double LongestStep = 0.04;

    private static readonly double[] RoundStepsS = [600, 300, 120, 60, 30, 10];

    /// <summary>Over the observations and the epoch, with a segment between each two edges of burns.</summary>
    public static string Ephemeris(Fit fit)
    {
        var problem = fit.Problem;
        var dynamics = problem.Dynamics;
        var change = problem.OfFlight(fit.Solution.Step);
        var first = Math.Min(problem.StateTime, problem.TimeOf(problem.Observations[0]));
        var last = Math.Max(Math.Max(problem.StateTime, problem.TimeOf(problem.Observations[^1])), first + 1);
        var lowest =
            fit.Arc!.Trajectory.Segments.SelectMany(leg => leg.Nodes).Min(node => dynamics.Centred(node.State, node.Time).Position.Norm);
        var longest = LongestStep * lowest * Math.Sqrt(lowest / dynamics.Forces.Body.Gm);
        var step = Math.Max(RoundStepsS.FirstOrDefault(round => round <= longest, RoundStepsS[^1]), (last - first) / MostSteps);
        var edges = dynamics.Terms.OfType<BurnTerm>().SelectMany(term => new[] { term.From, term.To })
            .Where(time => time > first && time < last).Concat([first, last]).Distinct().Order().ToList();
        var segments =
            edges.Zip(edges.Skip(1), (from, to) => Times(from, to, step).Select(time => StateAt(time, later: time == from)).ToList());
        return OemWriter.Write(Name(fit), fit.Setup.Epoch.Scale, [.. segments], dynamics.Forces.Body.Centre);

        (Epoch, GcrfState) StateAt(double time, bool later)
        {
            var centred = dynamics.Centred(fit.Arc.At(time, change, later), time);
            return (dynamics.Craft.Epoch + time, new(centred.Position, centred.Velocity));
        }
    }

    /// <summary>The state with its covariance, the spacecraft as it was fitted, and the burns still to come.</summary>
    public static string Parameters(Fit fit)
    {
        var p = fit.Setup.Model;
        var problem = fit.Problem;
        var values = fit.Solution.Values;
        var reflectivity = Fitted(fit, Family.Reflectivity, values) ?? p.Reflectivity;
        var drag = p.DragAreaM2 > 0 ? p.DensityScale * (Fitted(fit, Family.Drag, values) ?? p.DragCoefficientOrUsual) : 0;
        var craft = new SpacecraftKeywords(
            MassAtEpoch(fit), drag > 0
                ? p.DragAreaM2
                : 0, drag > 0 ? drag : null, p.SrpAreaM2, Math.Max(0, reflectivity));
        (bool Holds, string Text)[] comments =
        [
            (true, $"Fitted to {problem.Observations.Length} observations. The covariance is the formal one."),
            (problem.Dynamics.Terms.Any(term => term is EmpiricalTerm),
                "The fit also had empirical accelerations, which an OPM cannot hold."),
            (reflectivity < 0 || drag < 0, "A coefficient that came out negative is given as no force."),
        ];
        return OpmWriter.Write(Name(fit), fit.Setup.Epoch, problem.Dynamics.StateOf(values),
            problem.Unknowns[0].Role == Role.Fixed ? null : fit.Solution.Covariance, craft, BurnsToCome(fit),
            comments.Where(comment => comment.Holds).Select(comment => comment.Text).Concat(fit.Warnings.Select(Comment)));

        // A line of a message has at most 254 characters.
        static string Comment(string warning) => $"Warning: {string.Concat(warning.Where(c => !char.IsControl(c)).Take(230))}";
    }

    /// <summary>Null unless that coefficient was solved for.</summary>
    public static double? Fitted(Fit fit, Family family, double[] values) =>
        fit.Solution.Free.Where(index => fit.Design.Meanings[index].Family == family)
            .Select(double? (index) => values[index]).FirstOrDefault();

    /// <summary>Each with its planned time, duration and exhaust speed, and the propellant that its fitted size takes.</summary>
    private static IEnumerable<FileBurn> BurnsToCome(Fit fit)
    {
        var problem = fit.Problem;
        var values = fit.Solution.Values;
        var fitted =
            from term in problem.Dynamics.Terms.Index()
            let burn = term.Item as BurnTerm
            where burn is { Axis: 0 } && (burn.From >= problem.StateTime || burn.To > problem.StateTime)
            let at = problem.FirstTerm + term.Index
            select (burn.Burn with { DeltaV = new(values[at], values[at + 1], values[at + 2]) }, (double?)burn.To - burn.From);
        var mass = problem.Dynamics.MassAt(UnderWay(fit)?.From ?? problem.StateTime);
        foreach (var (burn, seconds) in fitted.Concat(fit.Setup.LaterBurns.Select(burn => (burn, (double?)null))))
        {
            yield return new(fit.Setup.Model.Epoch + burn.TimeS, seconds ?? burn.Seconds(mass), burn.MassAfter(mass) - mass, burn.DeltaV,
                burn.Axes);
            mass = burn.MassAfter(mass);
        }
    }

    /// <summary>The burn that has begun and not ended at the time of the fitted state, if there is one.</summary>
    private static BurnTerm? UnderWay(Fit fit) => fit.Problem.Dynamics.Terms.OfType<BurnTerm>()
        .FirstOrDefault(term => term.From < fit.Problem.StateTime && fit.Problem.StateTime < term.To);

    private static double MassAtEpoch(Fit fit)
    {
        var dynamics = fit.Problem.Dynamics;
        return UnderWay(fit) is { } term
            ? term.Burn.MassAt(fit.Problem.StateTime, dynamics.MassAt(term.From))
            : dynamics.MassAt(fit.Problem.StateTime);
    }

    private static string Name(Fit fit) =>
        string.Concat((fit.Setup.Model.Which ?? fit.Setup.Recording.Spacecraft).Where(c => !char.IsControl(c)));

    // Round steps, of which the last may be up to half as long again. A short segment gets shorter ones.
    private static IEnumerable<double> Times(double from, double to, double step)
    {
        step = Math.Min(step, (to - from) / FewestSteps);
        return Enumerable.Range(0, (int)Math.Round((to - from) / step)).Select(i => from + i * step).Append(to);
    }
}
