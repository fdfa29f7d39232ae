using System.Text.RegularExpressions;
using OrbitGrid.Astro.Gravity;

namespace OrbitGrid.Astro.Formats;

/// <summary>NGA's ascii layout of EGM96 and EGM2008: degree, order, C, S and perhaps their sigmas, with no header.</summary>
internal static partial class NgaFile
{
    // The file does not say, and both models use these.
    private const double Gm = 3.986004415e14, Radius = 6378136.3, C20 = -4.84165e-4;

    public static GravityField? TryRead(string text, string name)
    {
        if (!FirstLine().IsMatch(text))
            return null;

        var lines = TextRecord.Of(text, name, new());
        var (degree, columns) = (lines.Max(line => line.Whole(line.Words()[0], "the degree")), lines.First().Words().Length);
        var builder = new GravityFieldBuilder(degree, normalised: true);
        foreach (var line in lines)
        {
            var words = line.Words();
            if (words.Length != columns)
                throw line.Damaged($"the line has {words.Length} columns, and the first has {columns}");
            builder.Add(line, line.Whole(words[0], "the degree"), line.Whole(words[1], "the order"), line.Real(words[2], "C"),
                line.Real(words[3], "S"));
        }

        var field = builder.Build("NGA ascii", lines.First(), Gm, Radius);
        return degree >= 2 && Math.Abs(field.Static[2, 0].C / C20 - 1) < 1e-3 ? field
            : throw lines.First()
                .Error("a file without a header is taken for a normalised field of the Earth, and this one's C20 is not. "
                    + "Use an ICGEM file");
    }

    [GeneratedRegex(@"\A\s*[012]\s+0([ \t]+[-+]?\d*\.\d+([EeDd][-+]?\d+)?){2}(([ \t]+\S+){2})?[ \t]*\n")]
    private static partial Regex FirstLine();
}
