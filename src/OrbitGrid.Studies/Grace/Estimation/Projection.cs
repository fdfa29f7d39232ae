using OrbitGrid.Numerics.Dense;

namespace OrbitGrid.Studies.Grace.Estimation;

/// <summary>Weights of the ranging and GPS rows, relative to their first standard deviations. The priors keep theirs.</summary>
internal readonly record struct Weights(double Ranging, double Gps)
{
    /// <summary>
    /// Adds up the products of ranging, GPS and prior rows. They are stored apart, so that the weights can change without another pass
    /// over the partials.
    /// </summary>
    public Matrix Sum(Matrix[] byKind)
    {
        var sum = new Matrix(byKind[0].Rows, byKind[0].Columns);
        foreach (var (matrix, weight) in byKind.Zip([Ranging, Gps, 1]))
        {
            for (var i = 0; i < sum.Rows; i++)
                Blobs.Add(sum.Row(i), matrix.Row(i), weight);
        }

        return sum;
    }
}

/// <summary>Some columns of an arc, weighted and multiplied into its design matrix and into its local parameters.</summary>
/// <param name="Global">One row per coefficient.</param>
/// <param name="Local">One row per local parameter.</param>
internal sealed record Projection(Matrix Global, Matrix Local)
{
    public Projection Columns(int first, int count) =>
        new(Global.Slice(0, first, Global.Rows, count), Local.Slice(0, first, Local.Rows, count));
}
