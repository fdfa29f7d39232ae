using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Campaigns.Summaries;
using OrbitGrid.Numerics.Statistics;
using OrbitGrid.Results.Reports;

namespace OrbitGrid.Results.Summaries;

/// <param name="Input">A dispersed parameter, or "noise" for the study's own random draws.</param>
/// <param name="Count">The replicates used: those with the output in all three variants that this input needs.</param>
internal sealed record Sensitivity(int Case, string Metric, string Input, long Count, Estimate First, Estimate Total)
{
    /// <summary>Whether the indices describe recorded values of which some are censored.</summary>
    public bool IsCensored { get; init; }

    public Caution Caution => IsCensored ? Caution.Censored
        : First.IsDoubtful || Total.IsDoubtful ? Caution.Skewed
        : double.IsNaN(Total.Low) ? Caution.Constant
        : Caution.None;
}

/// <summary>A <see cref="Verdict"/> that names its requirement by number.</summary>
internal sealed record NumberedVerdict(
    int Case, int Requirement, Estimate Bounds, long Count, long Missing, long Censored, double Limit, string Note)
{
    public static NumberedVerdict Of(Verdict verdict, int requirement) => new(
        verdict.Case, requirement, verdict.Bounds, verdict.Count, verdict.Missing, verdict.Censored, verdict.Limit, verdict.Note);

    public Verdict ToVerdict(Campaign campaign) => new(Case, campaign.Requirements[Requirement], Bounds)
    {
        Count = Count,
        Missing = Missing,
        Censored = Censored,
        Limit = Limit,
        Note = Note,
    };
}

/// <summary>What one selection of an output's runs gives.</summary>
/// <param name="Number">Its index among the campaign's <see cref="Campaign.Conditionals"/>.</param>
internal sealed record ConditionalFindings(int Number, List<MetricSummary> Rows, Sketch Sketch);

/// <summary>All that the files and the report need of one output, besides its rows of the summary.</summary>
internal sealed record MetricFindings
{
    public List<NumberedVerdict> Verdicts { get; init; } = [];

    public List<Difference> Differences { get; init; } = [];

    public List<Sensitivity> Sensitivities { get; init; } = [];

    public List<ConditionalFindings> Conditionals { get; init; } = [];

    public List<string> Warnings { get; init; } = [];

    public Sketch Sketch { get; set; } = new();

    public bool IsUndeclaredAngle { get; set; }
}

/// <summary>What one pass over an output gives. It travels from the silo that made it to the coordinator.</summary>
/// <param name="Rows">A row of the summary for each case in turn, from the stream's position on.</param>
internal sealed record Digest(MetricFindings Findings, Stream Rows) : IDisposable
{
    private static readonly JsonSerializerOptions Json = new()
    {
        IncludeFields = true,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    };

    private readonly BinaryReader _reader = new(Rows);

    public static void WriteJson<T>(Stream stream, T value)
    {
        var json = JsonSerializer.SerializeToUtf8Bytes(value, Json);
        using var writer = new BinaryWriter(stream, Encoding.UTF8, leaveOpen: true);
        writer.Write(json.Length);
        writer.Write(json);
    }

    public static T ReadJson<T>(Stream stream)
    {
        using var reader = new BinaryReader(stream, Encoding.UTF8, leaveOpen: true);
        return JsonSerializer.Deserialize<T>(reader.ReadBytes(reader.ReadInt32()), Json)!;
    }

    /// <summary>Takes over a stream that <see cref="WriteTo"/> filled.</summary>
    public static Digest Read(Stream stream) => new(ReadJson<MetricFindings>(stream), stream);

    public static void WriteRow(BinaryWriter writer, MetricSummary row)
    {
        writer.Write(row.Count);
        writer.Write(row.Missing);
        writer.Write(row.Censored);
        writer.Write((byte)row.Caution);
        writer.Write((byte)(row.MeetsStop switch { null => 0, false => 1, true => 2 }));
        writer.Write((byte)row.Percentiles.Count);
        ReadOnlySpan<double> figures =
        [
            row.Mean, row.Std, row.Min, row.Max, row.P05, row.Median, row.P95, row.P99, row.CiLow, row.CiHigh, row.LeastMean,
            row.MostMean, row.Tolerance.Low, row.Tolerance.High,
        ];
        foreach (var figure in figures)
            writer.Write(figure);
        foreach (var figure in row.Percentiles.SelectMany(estimate => new[] { estimate.Value, estimate.Low, estimate.High }))
            writer.Write(figure);
    }

    public MetricSummary ReadRow(int @case, string metric, long failed)
    {
        var count = _reader.ReadInt64();
        var missing = _reader.ReadInt64();
        var censored = _reader.ReadInt64();
        var caution = (Caution)_reader.ReadByte();
        var meetsStop = _reader.ReadByte() switch { 0 => (bool?)null, var flag => flag == 2 };
        var percentiles = _reader.ReadByte();
        return new MetricSummary(@case, metric, count, failed, Mean: Next(), Std: Next(), Min: Next(), Max: Next())
        {
            Missing = missing,
            Censored = censored,
            Caution = caution,
            MeetsStop = meetsStop,
            P05 = Next(),
            Median = Next(),
            P95 = Next(),
            P99 = Next(),
            CiLow = Next(),
            CiHigh = Next(),
            LeastMean = Next(),
            MostMean = Next(),
            Tolerance = (Next(), Next()),
            Percentiles = percentiles == 0 ? [] : [.. Enumerable.Range(0, percentiles).Select(_ => new Estimate(Next(), Next(), Next()))],
        };

        double Next() => _reader.ReadDouble();
    }

    public void WriteTo(Stream stream)
    {
        WriteJson(stream, Findings);
        Rows.CopyTo(stream);
    }

    public void Dispose() => _reader.Dispose();
}
