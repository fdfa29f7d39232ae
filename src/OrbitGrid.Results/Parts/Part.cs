using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using OrbitGrid.Campaigns.Planning;
using OrbitGrid.Results.Storage;

namespace OrbitGrid.Results.Parts;

/// <summary>Consecutive positions that one build computed.</summary>
internal readonly record struct Piece(RunRange Range, string Build);

/// <summary>A file that belongs with a part's runs.</summary>
/// <param name="Name">The name of a table, or the key of a run's own file.</param>
internal sealed record Companion(string Name, Checksum Checksum);

/// <summary>
/// Some runs as the store holds them: a file in <c>runs/</c>, a file of the same name in each table that they have rows in, and their
/// own files. The footer of the first lists the others, and its name holds its own checksum.
/// </summary>
/// <param name="Pieces">In rising order, as the rows are.</param>
internal sealed partial record Part(IReadOnlyList<Piece> Pieces, IReadOnlyList<Companion> Tables, IReadOnlyList<Companion> Files)
{
    public const string RunsFolder = "runs", TablesFolder = "tables", FilesFolder = "files";

    public const string FooterKey = "orbitgrid.part";

    /// <summary>Stands for whichever build wrote a part of format 1.</summary>
    public const string UnrecordedBuild = "unrecorded";

    private const int NameDigits = 16, MaxWarnings = 50;

    /// <summary>Of the file in <c>runs/</c>. Its hash may be cut short, and is empty in format 1.</summary>
    public Checksum Checksum { get; init; } = new(0, "");

    /// <summary>New with every commit, so that no name is ever used twice and a late deletion can hit nothing else.</summary>
    public string Tag { get; init; } = "0";

    /// <summary>What the study warned of while it computed the runs, besides the warnings in the manifest.</summary>
    public IReadOnlyList<string> Warnings
    {
        get => field ?? [];
        init => field = [.. value.Distinct().Order(StringComparer.Ordinal).Take(MaxWarnings)];
    }

    /// <summary>Format 1 has neither footer nor checksums.</summary>
    public bool IsFormat1 => Checksum.Sha256 == "";

    public long Runs { get; } = Pieces.Sum(piece => piece.Range.Count);

    public long First => Pieces[0].Range.First;

    public string Name => $"{new RunRange(First, Runs)}{(IsFormat1 ? "" : $".{Checksum.Sha256[..NameDigits]}.{Tag}")}.parquet";

    public string RunsKey => $"{RunsFolder}/{Name}";

    /// <summary>The files that go when the part is replaced, with the runs last. A run's own files stay where they are.</summary>
    public IEnumerable<string> Keys => Tables.Select(table => TableKey(table.Name)).Append(RunsKey);

    /// <summary>Every file that must be there, named by its key.</summary>
    public IEnumerable<Companion> AllFiles => Tables.Select(table => table.Name).Append(null).Select(table => FileOf(table)!).Concat(Files);

    /// <summary>The size of its largest file, where each listed companion weighs on the footer.</summary>
    public long Size => Tables.Select(table => table.Checksum.Bytes).Append(Math.Max(Checksum.Bytes, 1024L * Files.Count)).Max();

    /// <summary>What a file's name says; null if it is not named as a part.</summary>
    public static (RunRange Range, string Sha256, string Tag)? ParseName(string name) =>
        PartName().Match(name) is { Success: true, Groups: var groups }
            ? (new RunRange(long.Parse(groups["first"].Value), long.Parse(groups["count"].Value)), groups["sum"].Value, groups["tag"].Value)
            : null;

    /// <summary>Whether the engine wrote this file for some runs.</summary>
    public static bool IsRunFile(string key) => key.Split('/') switch
    {
        [FilesFolder, ..] => true,
        [RunsFolder, var name] => ParseName(name) is not null,
        [TablesFolder, _, var name] => ParseName(name) is not null,
        _ => false,
    };

    /// <summary>The pieces in order, with neighbours of one build joined.</summary>
    public static List<Piece> Joined(IEnumerable<Piece> pieces)
    {
        List<Piece> joined = [];
        foreach (var piece in pieces.OrderBy(piece => piece.Range.First))
        {
            if (joined is [.., var last] && last.Range.End == piece.Range.First && last.Build == piece.Build)
                joined[^1] = last with { Range = last.Range with { Count = last.Range.Count + piece.Range.Count } };
            else
                joined.Add(piece);
        }

        return joined;
    }

    public static Part FromFooter(JsonNode json)
    {
        var pieces =
            from build in json["positions"]!.AsObject()
            from range in build.Value!.AsArray()
            select new Piece(new RunRange((long)range[0]!, (long)range[1]!), build.Key);
        return new(Joined(pieces), Companions("tables"), Companions("files"))
        {
            Warnings = [.. json["warnings"]?.AsArray().GetValues<string>() ?? []],
        };

        Companion[] Companions(string key) =>
            [.. json[key]!.AsObject()
                .Select(entry => new Companion(entry.Key, new((long)entry.Value!["bytes"]!, (string)entry.Value["sha256"]!)))];
    }

    public static Part FromJson(JsonNode json) =>
        FromFooter(json) with { Checksum = new((long)json["bytes"]!, (string)json["sha256"]!), Tag = (string)json["tag"]! };

    public string TableKey(string table) => $"{TablesFolder}/{table}/{Name}";

    /// <summary>Its file of a table, or of the runs if that is null, named by its key. Null if it has none.</summary>
    public Companion? FileOf(string? table) => table is null ? new(RunsKey, Checksum)
        : Tables.FirstOrDefault(one => one.Name == table) is { } found ? found with { Name = TableKey(table) }
        : null;

    /// <summary>The row of a position in the file of runs; null if the part does not hold it.</summary>
    public long? RowOf(long position)
    {
        var before = 0L;
        foreach (var (range, _) in Pieces)
        {
            if (position < range.End)
                return position >= range.First ? before + position - range.First : null;
            before += range.Count;
        }

        return null;
    }

    /// <summary>Tells a part of this campaign from one that was copied in from another.</summary>
    public static string CampaignMark(Plan plan) => $"{plan.Study.Name}, seed {plan.Campaign.Seed}, {plan.CaseCount} cases";

    public string ToFooter(Plan plan)
    {
        var json = Contents();
        json["campaign"] = CampaignMark(plan);
        return json.ToJsonString();
    }

    /// <summary>For messages between silos.</summary>
    public JsonObject ToJson()
    {
        var json = Contents();
        json["bytes"] = Checksum.Bytes;
        json["sha256"] = Checksum.Sha256;
        json["tag"] = Tag;
        return json;
    }

    private static JsonObject Listed(IEnumerable<Companion> companions) => new(companions.Select(companion => KeyValuePair.Create(
        companion.Name, (JsonNode?)new JsonObject { ["bytes"] = companion.Checksum.Bytes, ["sha256"] = companion.Checksum.Sha256 })));

    [GeneratedRegex(@"\A(?<first>[0-9]{10,18})-(?<count>[1-9][0-9]{0,9})(\.(?<sum>[0-9a-f]{16})\.(?<tag>[0-9a-f]{1,16}))?\.parquet\z")]
    private static partial Regex PartName();

    private JsonObject Contents()
    {
        var byBuild = Pieces.GroupBy(piece => piece.Build, piece => (JsonNode)new JsonArray(piece.Range.First, piece.Range.Count));
        var json = new JsonObject
        {
            ["positions"] = new JsonObject(byBuild.Select(build => KeyValuePair.Create(build.Key, (JsonNode?)new JsonArray([.. build])))),
            ["tables"] = Listed(Tables),
            ["files"] = Listed(Files),
        };
        if (Warnings.Count > 0)
            json["warnings"] = new JsonArray([.. Warnings.Select(text => (JsonNode)text)]);
        return json;
    }
}
