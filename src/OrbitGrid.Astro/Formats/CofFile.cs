using System.Text.RegularExpressions;
using OrbitGrid.Astro.Gravity;

namespace OrbitGrid.Astro.Formats;

/// <summary>GMAT's .cof format. Its columns are fixed, so three-digit degrees and negative numbers touch their neighbours.</summary>
internal static partial class CofFile
{
    public static GravityField? TryRead(string text, string name)
    {
        if (!text.Contains("POTFIELD", StringComparison.Ordinal))
            return null;
        GravityFieldBuilder? field = null;
        TextRecord last = default;
        double gm = 0, radius = 0;
        var hasEnded = false;
        foreach (var line in TextRecord.Of(text, name, new()))
        {
            var content = line.Text.TrimStart();
            last = hasEnded ? last : line;
            hasEnded |= content is "END" or "99999";
            if (content is "END" or "99999" || content[0] is 'C' or '#')
                continue;
            if (hasEnded)
            {
                line.Warn("this line stands after END, and is left out");
                continue;
            }

            if (field is null && content.StartsWith("POTFIELD", StringComparison.Ordinal))
            {
                var (degree, _, values) = Split(line, content["POTFIELD".Length..]);
                if (values is not [_, > 0, > 0, ..])
                    throw line.Damaged("POTFIELD needs a degree, an order, a flag, GM and a radius");
                (gm, radius) = (values[1], values[2]);
                field = new(degree, normalised: values is not [_, _, _, 0]);
            }
            else if (content.StartsWith("RECOEF", StringComparison.Ordinal))
            {
                var (n, m, values) = Split(line, content["RECOEF".Length..]);
                if (values.Length != 2 && !(values.Length == 1 && m == 0))
                    throw line.Damaged("RECOEF needs a degree, an order, C and, above order 0, S");
                if (field is null)
                    throw line.Damaged("no POTFIELD line comes before the coefficients");
                field.Add(line, n, m, values[0], values.ElementAtOrDefault(1));
            }
            else if (field is not null)
            {
                throw line.Damaged("the line is not a RECOEF record, a comment or END");
            }
            else
            {
                line.Warn("this line is not a comment or a POTFIELD record, and is passed over");
            }
        }

        return field?.Build("GMAT .cof", last, gm, radius);
    }

    private static (int N, int M, double[] Values) Split(TextRecord line, string fields)
    {
        var words = (line with { Text = TouchingMinus().Replace(fields, " -") }).Words();
        if (words is [{ Length: > 3 } both, ..])
            words = [both[..^3], both[^3..], .. words[1..]];
        if (words.Length < 3)
            throw line.Damaged("the line is cut short");
        var (n, m) = (line.Whole(words[0], "the degree"), line.Whole(words[1], "the order"));
        return (n, m, [.. words[2..].Select(word => line.Real(word, "a value"))]);
    }

    [GeneratedRegex(@"(?<=\d)-")]
    private static partial Regex TouchingMinus();
}
