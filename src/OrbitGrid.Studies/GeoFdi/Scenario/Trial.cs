using OrbitGrid.Campaigns.Contract;

namespace OrbitGrid.Studies.GeoFdi.Scenario;

/// <summary>A run, with the satellite that its fault strikes.</summary>
internal sealed record Trial(Run<GeoFdiParameters, GeoFdiResult> Run, int? FaultPrn)
{
    public GeoFdiParameters Parameters => Run.Parameters;

    /// <summary>Null, with the run failed, if no satellite can have its fault.</summary>
    public static Trial? Draw(Run<GeoFdiParameters, GeoFdiResult> run, GnssSky sky)
    {
        try
        {
            var candidates = sky.FaultCandidates(run.Parameters);
            return new(run, candidates is [] ? null : candidates[(int)(run.Stream("faulty satellite").Uniform() * candidates.Length)]);
        }
        catch (ParameterException error)
        {
            run.Fail(error.Message);
            return null;
        }
    }
}
