using OrbitGrid.Campaigns.Contract;
using OrbitGrid.CommandLine;

return await OrbitGridTool.RunAsync(args, new RocketStudy());

internal sealed record Rocket
{
    [Parameter("Mass with propellant", Unit = "kg", Above = 0)] public double WetMassKg { get; init; } = 2600;
    [Parameter("Mass without", Unit = "kg", Above = 0)] public double DryMassKg { get; init; } = 860;
    [Parameter("Specific impulse", Unit = "s", Above = 0)] public double IspS { get; init; } = 290;
}

internal sealed record Burn(
    [property: Output("What the burn gives", Unit = "m/s")] double DeltaVMS,
    [property: Output("Whether that reaches the Moon")] bool Enough);

internal sealed class RocketStudy : Study<Rocket, Burn>
{
    public override string Name => "rocket";

    public override string Description => "The rocket equation, with propellant left in the lines";

    protected override void Simulate(IReadOnlyList<Run<Rocket, Burn>> runs, StudyContext context)
    {
        foreach (var run in runs)
        {
            var (rocket, unusedKg) = (run.Parameters, 5 * run.Stream("unused propellant").Uniform());
            var deltaV = 9.80665 * rocket.IspS * Math.Log(rocket.WetMassKg / (rocket.DryMassKg + unusedKg));
            run.Complete(new Burn(deltaV, deltaV >= 3110));
        }
    }
}
