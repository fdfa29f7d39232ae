using System.Text.RegularExpressions;

namespace OrbitGrid.Astro.Formats;

/// <summary>Warns of a TDM's keywords whose number is that of no participant in their segment's signal.</summary>
internal static partial class TdmParticipants
{
    public static void Check(CcsdsSegment segment, List<TdmLine> records)
    {
        var path = segment.Metadata.GetValueOrDefault("PATH").Value;
        foreach (var (key, (value, line)) in segment.Metadata)
        {
            // Some writers list a delay of zero for every number.
            var isEmpty = value == "" || (double.TryParse(value, out var seconds) && seconds == 0);
            if (isEmpty || ParticipantOf(key) is not { } number)
                continue;
            if (Lacks(segment, number))
                line.Warn($"{key} is not used, since {Absence(number)}");
            else if (key.Contains("_DELAY_", StringComparison.Ordinal) && path?.Contains(number) == false)
                line.Warn($"{key} is not used, since participant {number} is not in PATH. Correct one of them");
        }

        foreach (var ofKeyword in records.GroupBy(record => record.Keyword))
        {
            if (ParticipantOf(ofKeyword.Key) is { } number && Lacks(segment, number))
                ofKeyword.First().Line.Warn($"{ofKeyword.Key} is given, but {Absence(number)}");
        }
    }

    /// <summary>Null if the keyword is not indexed by a participant.</summary>
    private static char? ParticipantOf(string keyword) => Indexed().IsMatch(keyword) ? keyword[^1] : null;

    private static bool Lacks(CcsdsSegment segment, char number) =>
        string.IsNullOrEmpty(segment.Metadata.GetValueOrDefault($"PARTICIPANT_{number}").Value);

    private static string Absence(char number) =>
        $"this segment has no PARTICIPANT_{number}. Correct the number, or add the participant";

    [GeneratedRegex("^((TRANSMIT|RECEIVE)_(DELAY|FREQ|FREQ_RATE|PHASE_CT)|EPHEMERIS_NAME)_[1-5]$")]
    private static partial Regex Indexed();
}
