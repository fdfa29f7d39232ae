using System.Text;

namespace OrbitGrid.Astro.Tests.Gnss;

/// <summary>Writes RINEX observation files of random values, plain or compact.</summary>
internal static class MadeUpObservations
{
    public static readonly string[] Old = ["C1", "L1", "P2", "S1", "L2", "D1", "P1"],
    New = ["C1C", "L1C", "C2W", "S1C", "L2W", "D1C", "C1W"];

    public static string Line(string content, string label) => $"{content,-60}{label}\n";

    public static string Header(int version, string more = "") =>
        Line($"     {version}.00           OBSERVATION DATA    M", "RINEX VERSION / TYPE")
        + (version == 2 ? Line($"     7{string.Concat(Old.Select(type => $"{type,6}"))}", "# / TYPES OF OBSERV")
            : Line($"G    7 {string.Join(' ', New)}", "SYS / # / OBS TYPES"))
        + more + Line("", "END OF HEADER");

    /// <summary>Thousandths, by satellite; null is missing.</summary>
    public static List<SortedDictionary<int, long?[]>> Drawn(Random random) =>
        [.. Enumerable.Range(0, 12).Select(_ => new SortedDictionary<int, long?[]>(
        Enumerable.Range(1, 16).Where(_ => random.Next(6) > 0).ToDictionary(
            prn => prn, _ =>
                Old.Select(_ => random.Next(4) == 0 ? null : (long?)random.NextInt64(-99_999_999_999, 999_999_999_999)).ToArray())))];

    public static string EpochLine(int version, int second, int count, int flag = 0) =>
        $"{(version == 2 ? " 20" : "> 2020")} 06 25 00 00{second,3}.0000000  {flag}{count,3}";

    public static string Plain(int version, List<SortedDictionary<int, long?[]>> epochs, string more = "")
    {
        var text = new StringBuilder(Header(version, more));
        foreach (var (second, epoch) in epochs.Index())
        {
            if (second == 5)
                text.Append($"{EpochLine(version, second, 1, flag: 4)}\n{Line("An event", "COMMENT")}");
            text.Append(EpochLine(version, second, epoch.Count));
            if (version == 2)
                text.AppendJoin($"\n{"",32}", epoch.Keys.Chunk(12).Select(row => string.Concat(row.Select(prn => $" {prn,2}"))));
            text.Append('\n');
            foreach (var (prn, values) in epoch)
            {
                foreach (var row in values.Select(value => $"{value / 1000m,14:F3}{(value is null ? "  " : "47")}")
                    .Chunk(version == 2 ? 5 : 99))
                    text.Append($"{(version == 2 ? "" : $"G{prn:00}")}{string.Concat(row)}".TrimEnd()).Append('\n');
            }
        }

        return text.ToString();
    }

    public static string Compact(int version, List<SortedDictionary<int, long?[]>> epochs)
    {
        var text = new StringBuilder(
            Line("3.0                 COMPACT RINEX FORMAT", "CRINEX VERS   / TYPE") + Line("", "CRINEX PROG / DATE") + Header(version));
        var last = "";
        Dictionary<(int, int), List<long>> series = [];
        foreach (var (second, epoch) in epochs.Index())
        {
            var line = EpochLine(version, second, epoch.Count).PadRight(version == 2 ? 32 : 41)
                + string.Concat(epoch.Keys.Select(prn => $"G{prn:00}"));
            text.Append(second > 0 ? string.Concat(line.PadRight(last.Length)
                .Zip(last.PadRight(line.Length), (now, before) => now == before ? ' ' : now == ' ' ? '&' : now)).TrimEnd()
                : version == 2 ? $"&{line[1..]}" : line).Append("\n\n");
            last = line;
            series = series.Where(one => epoch.GetValueOrDefault(one.Key.Item1)?[one.Key.Item2] is not null).ToDictionary();
            foreach (var (prn, values) in epoch)
                text.Append(string.Join(' ', values.Select((value, type) => value is null ? "" : Word((prn, type), value.Value))).TrimEnd())
                    .Append('\n');
        }

        return text.ToString();

        string Word((int, int) key, long value)
        {
            if (series.TryAdd(key, [value]))
                return $"3&{value}";
            series[key].Add(value);
            var differences = series[key].TakeLast(4).ToList();
            while (differences.Count > 1)
                differences = [.. differences.Zip(differences.Skip(1), (before, after) => after - before)];
            return $"{differences[0]}";
        }
    }
}
