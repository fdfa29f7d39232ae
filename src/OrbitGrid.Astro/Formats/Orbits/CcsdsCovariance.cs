using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Time;
using OrbitGrid.Numerics.Geometry;

namespace OrbitGrid.Astro.Formats;

/// <summary>Reads the covariance of position and velocity of an OPM, an OMM or an OEM.</summary>
/// <remarks>
/// With J the linear map of a state from the named frame to the GCRF's axes, the result is J C J'. RTN and TNW are frozen at the
/// instant: their velocities are inertial ones, resolved along those axes.
/// </remarks>
internal static class CcsdsCovariance
{
    private const int Size = 6;
    private const double RoundedCorrelation = 1.001;

    private static readonly string[] Components = ["X", "Y", "Z", "X_DOT", "Y_DOT", "Z_DOT"];
    private static readonly string[] Units = ["km**2", "km**2/s", "km**2/s**2"];

    /// <summary>The lower triangle, row by row.</summary>
    public static string[] Keys { get; } =
        [.. Enumerable.Range(0, Size).SelectMany(row => Enumerable.Range(0, row + 1).Select(column => Key(row, column)))];

    /// <summary>
    /// An OEM's covariances, each of which starts with its EPOCH. A damaged one keeps its error for later.
    /// </summary>
    public static List<KeywordBlock> Blocks(CcsdsSegment segment)
    {
        List<KeywordBlock> blocks = [];
        foreach (var line in segment.Covariances)
        {
            if (blocks is [] || CcsdsKvn.Split(line).Key == "EPOCH")
                blocks.Add(new(line));
            blocks[^1].DeferError(() => AddLine(blocks[^1], line));
        }

        blocks.ForEach(block => block.WarnOfOthers([.. Keys, "COV_REF_FRAME"]));
        return blocks;
    }

    /// <summary>In SI units and the GCRF's axes; null if the block has none.</summary>
    /// <param name="state">About the message's centre, in the GCRF's axes.</param>
    public static double[,]? Read(KeywordBlock block, CcsdsFrame frames, Epoch time, GcrfState state)
    {
        block.RequireSound();
        if (!Keys.Any(block.Has))
            return null;
        var given = Matrix(block);
        var map = Map(block.Has("COV_REF_FRAME") ? block.Required("COV_REF_FRAME") : frames.Own, frames, time, state);
        Vec3[] axes = [Mat3.Identity.X, Mat3.Identity.Y, Mat3.Identity.Z];
        GcrfState[] columns = [.. axes.Select(axis => map(new(axis, default))), .. axes.Select(axis => map(new(default, axis)))];

        var turned = new double[Size, Size];
        for (var row = 0; row < Size; row++)
        {
            for (var column = 0; column <= row; column++)
            {
                for (var i = 0; i < Size; i++)
                {
                    for (var k = 0; k < Size; k++)
                        turned[row, column] += Jacobian(row, i) * given[i, k] * Jacobian(column, k);
                }

                turned[column, row] = turned[row, column];
            }
        }

        return turned;

        double Jacobian(int row, int column) => row < 3 ? columns[column].Position[row] : columns[column].Velocity[row - 3];
    }

    private static void AddLine(KeywordBlock block, TextRecord line)
    {
        if (line.Text.Contains('='))
        {
            block.Add(line);
            return;
        }

        foreach (var word in line.Words())
        {
            var key = Array.Find(Keys, key => !block.Has(key))
                ?? throw line.Damaged("a covariance has 21 numbers, and no more");
            block.Add(key, word, null, line);
        }
    }

    private static string Key(int row, int column) => $"C{Components[row]}_{Components[column]}";

    private static double[,] Matrix(KeywordBlock block)
    {
        var matrix = new double[Size, Size];
        for (var row = 0; row < Size; row++)
        {
            matrix[row, row] = 1e6 * block.NotNegative(Key(row, row), Units[2 * (row / 3)]);
            for (var column = 0; column < row; column++)
            {
                var key = Key(row, column);
                matrix[row, column] = matrix[column, row] = 1e6 * block.Real(key, Units[row / 3 + column / 3]);
                if (Math.Abs(matrix[row, column]) > RoundedCorrelation * Math.Sqrt(matrix[row, row] * matrix[column, column]))
                    throw block.Line(key).Error($"{key} makes a correlation beyond 1, which no covariance has. Correct it");
            }
        }

        return matrix;
    }

    private static Func<GcrfState, GcrfState> Map((string Value, TextRecord Line) frame, CcsdsFrame frames, Epoch time, GcrfState state)
    {
        var kind = CcsdsFrame.KindOf(frame.Value);
        if (kind == BurnAxes.Inertial)
        {
            var toGcrf = frames.ToGcrfAxes(frame, allowsOrbitAxes: true);
            return offset => toGcrf(time, offset);
        }

        var pole = state.Position.Cross(state.Velocity);
        if (pole.Norm == 0)
            throw frame.Line.Error($"the state has no orbital plane, and so no {frame.Value} axes. Use an inertial frame");
        var first = (kind == BurnAxes.Rtn ? state.Position : state.Velocity).Unit;
        var axes = new Mat3(first, pole.Unit.Cross(first), pole.Unit);
        return offset => new(axes.TransposeTimes(offset.Position), axes.TransposeTimes(offset.Velocity));
    }
}
