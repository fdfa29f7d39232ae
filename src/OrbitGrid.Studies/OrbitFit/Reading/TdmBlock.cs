using OrbitGrid.Astro.Formats;
using OrbitGrid.Campaigns.Input;

namespace OrbitGrid.Studies.OrbitFit;

/// <summary>One segment of a TDM (CCSDS 503.0-B-2), with its records read and its metadata at hand.</summary>
internal sealed class TdmBlock
{
    private readonly CcsdsSegment _segment;

    public TdmBlock(CcsdsSegment segment, List<TdmLine> records)
    {
        _segment = segment;
        Records = records;
        Path = segment.Metadata.TryGetValue("PATH", out var path)
            ? [.. path.Value.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries)
                .Select(number => path.Line.Whole(number, "a part of PATH"))]
            : [];
    }

    public List<TdmLine> Records { get; }

    /// <summary>The numbers of the participants that the signal passes; none if it is not given.</summary>
    public int[] Path { get; }

    public TextRecord Start => _segment.Start;

    public IEnumerable<int> Participants =>
        Enumerable.Range(1, CcsdsKeywords.MaxParticipants).Where(number => Word($"PARTICIPANT_{number}") is not null);

    /// <summary>Whether the values of CORRECTION_* are still to be added.</summary>
    private bool LacksCorrections => Choice("CORRECTIONS_APPLIED", "YES", "NO") switch
    {
        null => throw Start.Error("this segment has a correction, and does not say whether it is applied. Add CORRECTIONS_APPLIED"),
        var answer => answer == "NO",
    };

    public string Participant(int number) => _segment.Required($"PARTICIPANT_{number}").Value.Trim('\'', '"', ' ');

    public Location At(string key) => new(Start.File, LineOf(key).Number);

    public TextRecord LineOf(string key) => _segment.Metadata.TryGetValue(key, out var entry) ? entry.Line : Start;

    /// <summary>In capitals; null if it is not given.</summary>
    public string? Word(string key) =>
        _segment.Metadata.TryGetValue(key, out var entry) && entry.Value != "" ? entry.Value.Trim('\'', '"').ToUpperInvariant() : null;

    public string? Choice(string key, params string[] allowed) => Word(key) is var word && (word is null || allowed.Contains(word))
        ? word
        : throw LineOf(key).Error($"{key} cannot be {TextRecord.Quoted(word)}. Use {string.Join(" or ", allowed)}");

    public double? Number(string key) => Word(key) is { } word ? LineOf(key).Real(word, key) : null;

    public double? Size(string key, double most) => Number(key) is var value && (value is null || (value >= 0 && value <= most))
        ? value
        : throw LineOf(key).Error($"{key} is {value}, outside 0 to {most:G3}. Correct it");

    /// <summary>What is still to be added to the values that CORRECTION_ and this name stand for.</summary>
    public double Correction(string name) => Number($"CORRECTION_{name}") is { } value && value != 0 && LacksCorrections ? value : 0;
}
