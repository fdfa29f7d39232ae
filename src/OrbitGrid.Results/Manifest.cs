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
    public const int FormatVersion = 1;

    public static string CurrentToolVersion { get; } =
        typeof(Manifest).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    /// <summary>Every version that has run the campaign, oldest first.</summary>
    public IReadOnlyList<string> ToolVersions { get; init; } = [CurrentToolVersion];

    /// <summary>Set in a folder that holds the replay of one run.</summary>
    public long? ReplayOf { get; init; }

    /// <inheritdoc cref="Campaign.Sampler"/>
    public int Sampler { get; init; }

    /// <inheritdoc cref="Campaign.Warnings"/>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public string Revision => Convert.ToHexStringLower(SHA256.HashData(Encode()))[..16];

    public static Manifest Of(Campaign campaign) =>
        new(CampaignJson.Write(campaign), campaign.Files.ToDictionary(file => file.Name, file => file.Sha256), [campaign.Replicates])
        {
            Sampler = campaign.Sampler,
            Warnings = campaign.Warnings,
        };

    public static Manifest Parse(byte[] content, Location at)
    {
        try
        {
            var json = JsonNode.Parse(TextDecoding.Decode(content))!.AsObject();
            if (Get("format_version").GetValue<int>() is not FormatVersion and var version)
                throw at.Error($"This is result format {version}, and this OrbitGrid reads format {FormatVersion}. Use a newer release.");
            var manifest = new Manifest(
                Get("campaign").AsObject(),
                Get("data_files").AsObject().ToDictionary(file => file.Key, file => (string?)file.Value ?? ""),
                [.. Get("replicate_steps").AsArray().GetValues<long>()])
            {
                ToolVersions = [.. Get("earlier_tool_versions").AsArray().GetValues<string>(), Get("tool_version").GetValue<string>()],
                ReplayOf = (long?)json["replay_of_run"],
                Sampler = (int?)json["sampler"] ?? 1,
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
            ["earlier_tool_versions"] = new JsonArray([.. ToolVersions.SkipLast(1).Select(version => (JsonNode)version)]),
            ["campaign"] = Campaign.DeepClone(),
            ["data_files"] = new JsonObject(DataFiles.Select(file => KeyValuePair.Create(file.Key, (JsonNode?)file.Value))),
            ["replicate_steps"] = new JsonArray([.. ReplicateSteps.Select(step => (JsonNode)step)]),
            ["sampler"] = Sampler,
            ["warnings"] = new JsonArray([.. Warnings.Select(warning => (JsonNode)warning)]),
        };
        if (ReplayOf is { } run)
            json["replay_of_run"] = run;
        using var stream = new MemoryStream();
        using (var writer =
            new Utf8JsonWriter(stream, new() { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
            json.WriteTo(writer);
        stream.WriteByte((byte)'\n');
        return stream.ToArray();
    }

    private bool IsConsistent() =>
        Sampler is >= 1 and <= Campaigns.Definition.Campaign.CurrentSampler
        && ReplicateSteps.Count > 0 && ReplicateSteps[^1] == (long?)Campaign["replicates"]
        && ReplicateSteps.Prepend(0).Zip(ReplicateSteps).All(pair => pair.First < pair.Second)
        && DataFiles.Values.All(hash => hash.Length == 64 && hash.All(char.IsAsciiHexDigitLower));
}
