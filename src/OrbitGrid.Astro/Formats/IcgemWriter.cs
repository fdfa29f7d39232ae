using System.Text;
using OrbitGrid.Astro.Gravity;

namespace OrbitGrid.Astro.Formats;

/// <summary>Writes a static field with its formal errors as an ICGEM .gfc file.</summary>
internal static class IcgemWriter
{
    public static string Write(string model, string remark, double gm, double radius, Harmonics coefficients, Harmonics sigmas)
    {
        var text = new StringBuilder($"""
            {remark}

            begin_of_head ==========================================
            product_type            gravity_field
            modelname               {model}
            earth_gravity_constant  {gm:0.0#########E+00}
            radius                  {radius:0.0#########E+00}
            max_degree              {coefficients.Degree}
            errors                  formal
            norm                    fully_normalized

            key     L    M    C                        S                        sigma C      sigma S
            end_of_head ============================================

            """.ReplaceLineEndings("\n"));
        for (var n = 0; n <= coefficients.Degree; n++)
        {
            for (var m = 0; m <= n; m++)
                text.Append($"gfc {n,5}{m,5} {coefficients[n, m].C,24:E16} {coefficients[n, m].S,24:E16} {sigmas[n, m].C,12:E4} "
                    + $"{sigmas[n, m].S,12:E4}\n");
        }

        return text.ToString();
    }
}
