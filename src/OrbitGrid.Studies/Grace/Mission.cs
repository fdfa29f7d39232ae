using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Astro.Gravity;
using OrbitGrid.Astro.Time;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Numerics.Random;
using OrbitGrid.Studies.Common;

namespace OrbitGrid.Studies.Grace;

/// <summary>A case's world: the true field, the clone that estimation starts from, and the frames. The seed fixes both fields.</summary>
internal sealed class Mission
{
    // Higher degrees change a transition matrix by parts in a million, and would triple the cost of an orbit.
    private const int GradientDegree = 40;

    private readonly GravityField _source;

    private Mission(GraceParameters p, long seed, GravityField source, SkyTable sky)
    {
        (Parameters, Seed, _source, Sky) = (p, seed, source, sky);
        var known = source.Coefficients(Math.Min(p.Degree, source.Static.Degree), p.Epoch);
        (Truth, Clone) = (new Harmonics(p.Degree), new Harmonics(p.Degree));
        for (var n = 0; n <= p.Degree; n++)
        {
            // Kaula's rule; and a formal error that grows with degree as EGM96's does, to a ceiling.
            var (kaula, uncertainty) = (1e-5 / (n * n), n < 2 ? 0 : p.CloneScale * Math.Min(2e-11 * n, 4e-10));
            for (var m = 0; m <= n; m++)
            {
                var (c, s) = Truth[n, m] = n <= known.Degree ? known[n, m] : Draw("kaula", kaula);
                var error = Draw("clone", uncertainty);
                Clone[n, m] = (c + error.C, s + error.S);

                (double C, double S) Draw(string name, double sigma)
                {
                    var stream = new RandomStream(seed, 0, name);
                    return (sigma * stream.Normal(2 * Harmonics.Index(n, m)),
                        m == 0 ? 0 : sigma * stream.Normal(2 * Harmonics.Index(n, m) + 1));
                }
            }
        }

        Gradient = Model(Clone.Truncate(Math.Min(p.Degree, GradientDegree)));
    }

    public GraceParameters Parameters { get; }

    public long Seed { get; }

    public SkyTable Sky { get; }

    public Harmonics Truth { get; }

    public Harmonics Clone { get; }

    /// <summary>The field whose gradient drives the variational equations.</summary>
    public GravityModel Gradient { get; }

    public double Gm => _source.Gm;

    public double Radius => _source.Radius;

    public bool IsExtended => Parameters.Degree > _source.Static.Degree;

    public string TruthName =>
        IsExtended ? $"{_source.Name} to degree {_source.Static.Degree}, then seeded coefficients by Kaula's rule" : _source.Name;

    public static Mission Of(GraceParameters p, long seed, StudyContext context)
    {
        var earth = new EarthEnvironment(p, context);
        var (field, sky) = (earth.Field(), earth.Sky(p.Epoch, p.Days * Epoch.SecondsPerDay + 3600, durationParameter: nameof(p.Days)));
        return context.Shared((p, seed), _ => new Mission(p, seed, field, sky));
    }

    public GravityModel Model(Harmonics coefficients) => new(Gm, Radius, coefficients);

    public Epoch ArcStart(int arc) => Parameters.Epoch + (double)arc * Parameters.ArcIntervals * GraceParameters.Interval;
}
