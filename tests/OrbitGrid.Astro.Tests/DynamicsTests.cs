using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Astro.Ephemerides;
using OrbitGrid.Astro.Forces;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Gravity;
using OrbitGrid.Astro.Time;
using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Numerics.Integration;
using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.Astro.Tests;

public class DynamicsTests
{
    private static readonly Epoch Start = Epoch.Parse("2017-03-20");
    private static readonly SkyTable Sky = new(EopTable.BuiltIn, De405.BuiltIn);

    // A point mass a little off the centre has every harmonic, and a closed form.
    [Theory]
    [InlineData(0, 0, 1)]
    [InlineData(1e-9, 0, -1)]
    [InlineData(0.8, 0.6, 0)]
    [InlineData(0.1, 0.08, 0.995)]
    [InlineData(0.9, 0.1, 0.45)]
    public void A_field_of_degree_360_sums_to_the_mass_that_it_stands_for(double x, double y, double z)
    {
        const int Degree = 360;
        const double Depth = 0.9, Longitude = 0.3;
        var coefficients = new Harmonics(Degree);
        for (var n = 0; n <= Degree; n++)
        {
            for (var m = n % 2; m <= n; m += 2)
            {
                var size = Math.Pow(Depth, n) * LegendreAtEquator(n, m) / (2 * n + 1);
                coefficients[n, m] = (size * Math.Cos(m * Longitude), size * Math.Sin(m * Longitude));
            }
        }

        var model = new GravityModel(1, 1, coefficients);
        var point = new Vec3(x, y, z);
        var away = point - new Vec3(Math.Cos(Longitude), Math.Sin(Longitude), 0) * Depth;
        var cube = Math.Pow(away.Norm, 3);
        Assert.InRange((model.ItrfAcceleration<Lanes1>(point)[0] + away / cube).Norm, 0, 1e-10);
        var gradient = model.ItrfGradient<Lanes1>(point)[0];
        for (var i = 0; i < 9; i++)
            Assert.Equal((3 * away.Unit[i / 3] * away.Unit[i % 3] - Mat3.Identity[i / 3, i % 3]) / cube, gradient[i / 3, i % 3], 1e-8);

        static double LegendreAtEquator(int n, int m) => ((n - m) % 4 == 0 ? 1 : -1) * Math.Sqrt((m == 0 ? 1 : 2) * (2 * n + 1))
            * Math.Exp((Ln(n + m) + Ln(n - m)) / 2 - n * Math.Log(2) - Ln((n + m) / 2) - Ln((n - m) / 2));

        static double Ln(int k) => MathNet.Numerics.SpecialFunctions.FactorialLn(k);
    }

    [Theory]
    [InlineData(0), InlineData(6), InlineData(7), InlineData(15), InlineData(70)]
    public void A_pair_of_positions_gets_the_same_field_with_orders_in_the_lanes(int degree)
    {
        var model = GravityField.Egm96.Model(degree, Start);
        var pair = new Vec3<Lanes2>(new(4.1e6, 0), new(-3.9e6, 0), new(3.7e6, -6.8e6));
        for (var lane = 0; lane < 2; lane++)
        {
            Assert.InRange((model.ItrfPairAcceleration(pair)[lane] - model.ItrfAcceleration(pair)[lane]).Norm, 0, 1e-13);
            for (var i = 0; i < 9; i++)
                Assert.Equal(model.ItrfGradient(pair)[lane][i / 3, i % 3], model.ItrfPairGradient(pair)[lane][i / 3, i % 3], 1e-19);
        }

        var (x, y, z) = GravityField.Egm96.Coefficients(degree, Start).Differentiate();
        var series = new PairSum(new HarmonicTriple(x, y, z, 1));
        Vec3<Lanes2>[] sums = [series.Sum<Lanes2>(pair, 6.4e6), series.Sum<Lanes4>(pair, 6.4e6), series.Sum<Lanes8>(pair, 6.4e6)];
        Assert.Single(sums.Select(sum => (sum[0], sum[1])).Distinct());
    }

    [Theory]
    [InlineData(6826137, 7642.7, 6000)]
    [InlineData(2e8, 1200, 400_000)]
    public void The_transition_matrix_matches_finite_differences(double radius, double speed, double duration)
    {
        double[] start = [radius, 1e5, 2e5, 10, 0.6 * speed, 0.8 * speed];
        var withMatrix = Propagate(start, duration, transition: true);
        Assert.Equal(Propagate(start, duration), withMatrix[..6]);
        for (var column = 0; column < 6; column++)
        {
            var step = (column < 3 ? radius : speed) * 1e-6;
            double[] above = Propagate(Shifted(step), duration), below = Propagate(Shifted(-step), duration);
            for (var row = 0; row < 6; row++)
            {
                var unit = (row < 3 ? radius : speed) / (column < 3 ? radius : speed);
                Assert.Equal((above[row] - below[row]) / (2 * step), withMatrix[6 + 6 * column + row], 2e-6 * unit);
            }

            double[] Shifted(double by) => [.. start.Select((value, i) => i == column ? value + by : value)];
        }
    }

    // The Sun is near the x axis, so turning the orbit's plane about z goes from central eclipses through grazing ones to none.
    [Theory]
    [InlineData(7e6, 0)]
    [InlineData(7e6, 65.3)]
    [InlineData(7e6, 66.2)]
    [InlineData(42164e3, 0)]
    [InlineData(42164e3, 8.2)]
    [InlineData(42164e3, 8.9)]
    public void No_eclipse_is_stepped_over(double radius, double planeDeg)
    {
        var (sin, cos) = Math.SinCos(double.DegreesToRadians(planeDeg));
        var speed = Math.Sqrt(Earth.Gm / radius);
        double[] start = [radius * cos, radius * sin, 0, 0, 0, speed];
        var period = Math.Tau * radius / speed;
        foreach (var duration in new[] { period, -period })
        {
            var adaptive = Propagate(start, duration, areaPerMass: 0.1);
            var crawling = Propagate(start, duration, areaPerMass: 0.1, maxStep: period / 10_000);
            Assert.All(Enumerable.Range(0, 3), i => Assert.Equal(crawling[i], adaptive[i], 0.005));
        }
    }

    [Fact]
    public void The_lane_shadow_agrees_with_the_discs_across_the_penumbra()
    {
        var sun = new Vec3(0.983 * Ephemeris.AstronomicalUnit, 0, 0);
        foreach (var depth in new[] { 2e6, 4e7, 4e8, 2e9 })
        {
            for (var across = -1.5; across < 1.5; across += 0.01)
            {
                var position = new Vec3(-depth, Earth.Radius + across * 0.0047 * depth, 0);
                Assert.Equal(Shadow.Sunlight(position, sun), Shadow.Sunlight<Lanes1>(position, sun)[0]);
            }
        }

        Assert.Equal(0.5, Shadow.Sunlight(new(-4e7, Earth.Radius * (1 + 4e7 / sun.X), 0), sun), 0.01);
        Assert.Equal(0, Shadow.Sunlight(new(-4e7, 0, 0), sun));
        Assert.Equal(1, Shadow.Sunlight<Lanes1>(new Vec3(4e7, 0, 0), sun)[0]);
    }

    private static double[] Propagate(
        double[] start, double duration, bool transition = false, double areaPerMass = 0, double maxStep = double.PositiveInfinity)
    {
        var forces = new ForceModel(GravityField.Egm96.Model(8, Start), Sky, ThirdBodies: true);
        var dynamics = new OrbitDynamics<Lanes1>(forces, [new(Start) { RadiationArea = areaPerMass }]) { WithTransition = transition };
        var integrator = new Integrator<Lanes1>(dynamics, RungeKuttaMethod.DormandPrince853) { MaxStep = maxStep };
        integrator.Start(0, dynamics.InitialState(new(start[0], start[1], start[2]), new(start[3], start[4], start[5])), duration);
        integrator.Finish();
        return [.. integrator.State.ToArray().Select(value => value[0])];
    }
}
