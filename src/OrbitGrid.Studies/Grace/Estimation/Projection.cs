using OrbitGrid.Numerics.Dense;

namespace OrbitGrid.Studies.Grace.Estimation;

/// <summary>Weights of the ranging and GPS rows, relative to their first standard deviations. The priors keep theirs.</summary>
internal readonly record struct Weights(double Ranging, double Gps);

/// <summary>
/// Some columns of an arc, multiplied into its design matrix and into its local parameters. Each kind of row is kept apart, so that
/// the weights can change without another pass over the partials.
/// </summary>
/// <param name="Ranging">Like <paramref name="Gps"/>: one row per coefficient, and one column per column given.</param>
/// <param name="Local">For ranging, GPS and prior rows: one row per local parameter.</param>
internal sealed record Projection(Matrix Ranging, Matrix Gps, Matrix[] Local)
{
    public static Projection Read(BinaryReader reader) =>
        new(reader.ReadMatrix(), reader.ReadMatrix(), [reader.ReadMatrix(), reader.ReadMatrix(), reader.ReadMatrix()]);

    public Projection Columns(int first, int count)
    {
        return new(Cut(Ranging), Cut(Gps), Array.ConvertAll(Local, Cut));

        Matrix Cut(Matrix matrix) => matrix.Slice(0, first, matrix.Rows, count);
    }

    public void Write(BinaryWriter writer)
    {
        foreach (var matrix in new[] { Ranging, Gps }.Concat(Local))
            writer.WriteMatrix(matrix);
    }

    /// <summary>The weighted sums over the kinds of row.</summary>
    public (Matrix Global, Matrix Local) Combine(Weights weights)
    {
        var (global, local) = (new Matrix(Ranging.Rows, Ranging.Columns), new Matrix(Local[0].Rows, Ranging.Columns));
        for (var i = 0; i < global.Rows; i++)
        {
            Blobs.Add(global.Row(i), Ranging.Row(i), weights.Ranging);
            Blobs.Add(global.Row(i), Gps.Row(i), weights.Gps);
        }

        foreach (var (matrix, weight) in Local.Zip([weights.Ranging, weights.Gps, 1]))
        {
            for (var i = 0; i < local.Rows; i++)
                Blobs.Add(local.Row(i), matrix.Row(i), weight);
        }

        return (global, local);
    }
}
