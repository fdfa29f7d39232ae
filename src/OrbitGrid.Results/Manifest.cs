using System.Reflection;
using System.Security.Cryptography;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Campaigns.Input;

namespace OrbitGrid.Results;

/// <summary>manifest.json: all that is needed to compute any run of a result folder again.</summary>
/// <param name="Campaign">The resolved campaign.</param>
/// <param name="DataFiles">The SHA-256 of each data file, by name; their content is under <c>inputs/</c>.</param>
/// <param name="ReplicateSteps">The replicate count as first run and after each extension.</param>
internal sealed record Manifest(JsonObject Campaign, IReadOnlyDictionary<string, string> DataFiles, IReadOnlyList<long> ReplicateSteps)
{
    public const string Key = "manifest.json";
    public const int FormatVersion = 2;

    public static string CurrentToolVersion { get; } =
        typeof(Manifest).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    /// <summary>Every version that has run the campaign, oldest first.</summary>
    public IReadOnlyList<string> ToolVersions { get; init; } = [CurrentToolVersion];

    /// <summary>The format that it was read in. It is always written in the present one.</summary>
    public int Format { get; init; } = FormatVersion;

    /// <summary>The format that the folder began in, whose parts it may still hold.</summary>
    public int FirstFormat { get; init; } = FormatVersion;

    /// <summary>The builds whose runs count, with the one that ran the campaign last at the end. Each part says which made it.</summary>
    public IReadOnlyList<string> Builds { get; init; } = [];

    /// <summary>The columns in which those builds were seen to disagree, and were mixed on request.</summary>
    public IReadOnlyList<string> MovedOutputs { get; init; } = [];

    /// <summary>Set in a folder that holds the replay of one run.</summary>
    public long? ReplayOf { get; init; }

    /// <inheritdoc cref="Campaign.Sampler"/>
    public int Sampler { get; init; }

    /// <inheritdoc cref="Campaign.Warnings"/>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <inheritdoc cref="Campaign.IndependentRuns"/>
    public long? IndependentRuns { get; init; }

    /// <inheritdoc cref="Campaign.KeepsFirstStopRule"/>
    public bool KeepsFirstStopRule { get; init; }

    public string Revision => Convert.ToHexStringLower(SHA256.HashData(Encode()))[..16];

    public static Manifest Of(Campaign campaign) =>
        new(CampaignJson.Write(campaign), campaign.Files.ToDictionary(file => file.Name, file => file.Sha256), [campaign.Replicates])
        {
            Sampler = campaign.Sampler,
            Warnings = campaign.Warnings,
            IndependentRuns = campaign.IndependentRuns,
        };

    public static Manifest Parse(byte[] content, Location at)
    {
        try
        {
            var json = JsonNode.Parse(TextDecoding.Decode(content))!.AsObject();
            var format = Get("format_version").GetValue<int>();
            if (format is < 1 or > FormatVersion)
                throw at.Error(
                    $"This is result format {format}, and this OrbitGrid reads formats 1 to {FormatVersion}. Use a newer release.");
            var manifest = new Manifest(
                Get("campaign").AsObject(),
                Get("data_files").AsObject().ToDictionary(file => file.Key, file => (string?)file.Value ?? ""),
                [.. Get("replicate_steps").AsArray().GetValues<long>()])
            {
                ToolVersions = [.. Get("earlier_tool_versions").AsArray().GetValues<string>(), Get("tool_version").GetValue<string>()],
                ReplayOf = (long?)json["replay_of_run"],
                Format = format,
                FirstFormat = format == 1 ? 1 : Get("first_format_version").GetValue<int>(),
                Builds = format == 1 ? [Parts.Part.UnrecordedBuild] : [.. Get("builds").AsArray().GetValues<string>()],
                MovedOutputs = [.. json["moved_outputs"]?.AsArray().GetValues<string>() ?? []],
                IndependentRuns = (long?)json["independent_runs"],
                Sampler = (int?)json["sampler"] ?? 1,
                KeepsFirstStopRule = (int?)json["stop_rule"] is null or 1,
                Warnings = [.. json["warnings"]?.AsArray().GetValues<string>() ?? []],
            };
            return manifest.IsConsistent() ? manifest : throw new JsonException("its parts contradict each other");

            JsonNode Get(string key) => json[key] ?? throw new JsonException($"it has no {key}");
        }
        catch (Exception error)
            when (error is JsonException or InvalidOperationException or FormatException or ArgumentException or NullReferenceException)
        {
            throw at.Error($"This is not a sound OrbitGrid manifest ({error.Message.TrimEnd('.')}). Restore it, or use another folder.");
        }
    }

    public byte[] Encode()
    {
        var json = new JsonObject
        {
            ["format_version"] = FormatVersion,
            ["tool_version"] = ToolVersions[^1],
            ["earlier_tool_versions"] = List(ToolVersions.SkipLast(1)),
            ["first_format_version"] = FirstFormat,
            ["builds"] = List(Builds),
            ["moved_outputs"] = List(MovedOutputs),
            ["campaign"] = Campaign.DeepClone(),
            ["data_files"] = new JsonObject(DataFiles.Select(file => KeyValuePair.Create(file.Key, (JsonNode?)file.Value))),
            ["replicate_steps"] = new JsonArray([.. ReplicateSteps.Select(step => (JsonNode)step)]),
            ["sampler"] = Sampler,
            ["warnings"] = List(Warnings),
        };
        if (Campaign["stop"] is not null && !KeepsFirstStopRule)
            json["stop_rule"] = 2;
        if (IndependentRuns is { } independent)
            json["independent_runs"] = independent;
        if (ReplayOf is { } run)
            json["replay_of_run"] = run;
        using var stream = new MemoryStream();
        using (var writer =
            new Utf8JsonWriter(stream, new() { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
            json.WriteTo(writer);
        stream.WriteByte((byte)'\n');
        return stream.ToArray();
    }

    private static JsonArray List(IEnumerable<string> texts) => new([.. texts.Select(text => (JsonNode)text)]);

    private bool IsConsistent() =>
        Sampler is >= 1 and <= Campaigns.Definition.Campaign.CurrentSampler && !(IndependentRuns < 1)
        && ReplicateSteps.Count > 0 && ReplicateSteps[^1] == (long?)Campaign["replicates"]
        && ReplicateSteps.Prepend(0).Zip(ReplicateSteps).All(pair => pair.First < pair.Second)
        && DataFiles.Values.All(hash => hash.Length == 64 && hash.All(char.IsAsciiHexDigitLower));
}
