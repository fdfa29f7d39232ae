using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Formulas;
using OrbitGrid.Campaigns.Input;
using OrbitGrid.Campaigns.Observing;

namespace OrbitGrid.Campaigns.Definition;

/// <summary>Checks a campaign's nodes against its study, and applies the command line's overrides.</summary>
internal sealed class CampaignReader
{
    public static IReadOnlyList<string> Keys { get; } =
        [
            "name", "question", "plots", "study", "model", "seed", "replicates", "parameters", "sweep", "cases", "disperse", "samples",
            "derive", "show",
            "run_timeout_s",
            .. AnalysisReader.Keys,
        ];

    private readonly MapNode _root;
    private readonly Study _study;
    private readonly IFileSource _files;
    private readonly TableDecoder _parquet;
    private readonly ValueReader _values;
    private readonly List<Formula> _formulas;
    private readonly List<Setting> _assigned;
    private readonly List<string> _warnings = [];

    private CampaignReader(Node root, StudyCatalog studies, IFileSource files, Overrides overrides)
    {
        _root = root.AsMap("A campaign", "'study: orbit'");
        var study = _root["study"] ?? _root.Only("A campaign", Keys).Required("study", "A campaign");
        _study = studies.Find(study.AsText("study"), study.At);
        if (_study is IDefinedStudy defined)
            _study = defined.Define(_root.Required("model", $"The study {_study.Name}"), files);
        else if (_root["model"] is { IsNull: false } model)
            throw model.At.Error($"{_study.Name} is a model of its own. Remove this key.");
        if (_root.Entries.FirstOrDefault(entry =>
            !Keys.Contains(entry.Key) && _study.Parameters.Any(parameter => parameter.Name == entry.Key)) is { } misplaced)
            throw misplaced.At.Error($"{misplaced.Key} is a parameter. Indent it under 'parameters:'.");
        _root.Only("A campaign", Keys);
        _files = files;
        _parquet = studies.Parquet;
        _formulas = FormulaReader.Read(_root["derive"], _study);
        _values = new ValueReader(_study, files) { Metrics = [.. _study.Metrics, .. _formulas] };
        if (_study.Outputs.Count + _study.TimeSeries.Count + _formulas.Count == 0 && _study is IDefinedStudy)
            throw _root.At.Error($"The study {_study.Name} takes its outputs from 'derive'. Add one, such as derive: {{total: a + b}}.");
        var fromWorkingDirectory = new ValueReader(_study, (files as DiskFiles)?.From("") ?? files);
        _assigned =
            [.. overrides.Assignments.Select(text => ReadAssignment(text, fromWorkingDirectory)).Reverse().DistinctBy(s => s.Parameter)];
    }

    public static Campaign ReadFile(string path, StudyCatalog studies, Overrides overrides) =>
        ReadText(TextDecoding.Decode(UserFile.Read(path, Limits.CampaignBytes)), path, studies, overrides);

    /// <param name="path">Names the text in messages, and gives the default name and the folder of relative paths.</param>
    /// <param name="carried">Data files that come with the text, by the paths that it gives them.</param>
    public static Campaign ReadText(
        string yaml, string path, StudyCatalog studies, Overrides overrides, Dictionary<string, DataFile>? carried = null)
    {
        var files = new DiskFiles(Path.GetDirectoryName(path) ?? "", carried);
        var reader = new CampaignReader(YamlTree.Parse(yaml, path), studies, files, overrides);
        var campaign = OpenValues.Apply(ImpliedSwitches.Apply(reader.Read(Path.GetFileNameWithoutExtension(path), overrides)));
        return campaign with { Question = campaign.Question ?? PlotReader.QuestionIn(yaml) };
    }

    /// <summary>No switch is implied here, so a folder keeps the meaning that it had when it was begun.</summary>
    public static Campaign ReadStored(Node root, StudyCatalog studies, IEnumerable<DataFile> files) =>
        new CampaignReader(root, studies, new StoredFiles(files), Overrides.None).Read("campaign", Overrides.None);

    private static Setting ReadAssignment(string assignment, ValueReader values)
    {
        var at = new Location($"--set {Quote.Of(assignment)}");
        return assignment.Split('=', 2) is [var name, var text]
            ? values.ReadSetting(new Entry(name, at, new ScalarNode(at, text is "" or "null" ? null : text)))
            : throw at.Error("This needs the form NAME=VALUE, such as --set duration_s=600.");
    }

    private Campaign Read(string defaultName, Overrides overrides)
    {
        var name = _root["name"]?.AsText("name").Trim() ?? defaultName;
        if (name.Length is 0 or > Limits.NameLength)
            throw (_root["name"] ?? _root).At.Error($"name needs from 1 to {Limits.NameLength} characters.");
        var replicates = Option("replicates", overrides.Replicates);
        var samples = _root["samples"] is { IsNull: false } table
            ? SampleTable.Read(table, _study, _files, _parquet, [.. _assigned.Select(setting => setting.Parameter)], _warnings.Add)
            : null;
        var campaign = new Campaign(name, _study, _root.At)
        {
            Seed = Option("seed", overrides.Seed)?.AsWhole("seed", long.MinValue, long.MaxValue) ?? 1,
            Replicates = replicates?.AsWhole("replicates", 1, Limits.Runs) ?? samples?.Rows ?? 1,
            Samples = samples,
            RunTimeoutSeconds = _root["run_timeout_s"]?.AsWhole("run_timeout_s", 1, 1_000_000) ?? Campaign.DefaultRunTimeoutSeconds,
            Fixed = [.. Section("parameters", "duration_s: 600").Select(_values.ReadSetting), .. _assigned],
            Sweep = [.. Section("sweep", "duration_s: [600, 1200]")
                .Select(e => AxisReader.Read(_values.Find(e.Key, e.At), e.Value, _values))],
            CaseRows = ReadCases(),
            Formulas = _formulas,
            Dispersions = [.. Section("disperse", "duration_s: {uniform: {min: 600, max: 1200}}").Select(ReadDispersion),
                .. samples?.Dispersions ?? []],
        };
        campaign = AnalysisReader.Read(campaign, _root, _values, [.. _assigned.Select(setting => setting.Parameter)]);
        var selections = new SelectionReader(campaign, _values);
        campaign = campaign with { Show = [.. (_root["show"]?.AsList() ?? []).Select(node => ReadPivotTable(node, selections))] };
        campaign = PlotReader.Read(campaign, _root, _values, [.. _assigned.Select(setting => setting.Parameter)]);
        RefuseSecondRoles(campaign);
        if (_files is DiskFiles && samples is { IsRandom: false } && campaign.Replicates > samples.Rows)
            throw replicates!.At.Error($"{samples.File.Name} has {samples.Rows:N0} rows, too few for {campaign.Replicates:N0} replicates. "
                + "Use fewer, or draw rows with 'order: random'.");
        var variants = campaign.Sensitivity ? campaign.Dispersions.Count + 3.0 : 1;
        var cases = campaign.Sweep.Aggregate(variants * campaign.CaseRows.Count, (product, axis) => product * axis.Values.Count);
        if (cases > Limits.Cases)
            throw (_root["sweep"] ?? _root).At.Error(
                $"This makes {cases:N0} cases; the limit is {Limits.Cases:N0}. Sweep fewer values, or disperse some parameters.");
        if (cases * campaign.Replicates > Limits.Runs)
            throw replicates!.At.Error(
                $"This makes {cases * campaign.Replicates:N0} runs; the limit is {Limits.Runs:N0}. Use fewer replicates or cases.");
        if (cases * campaign.Replicates > Limits.PairedRuns && (campaign.Sensitivity || campaign.Baseline.Count > 0))
            throw replicates!.At.Error(
                $"With 'sensitivity' or 'compare' the limit is {Limits.PairedRuns:N0} runs, not {cases * campaign.Replicates:N0}. "
                + "Use fewer replicates.");
        return campaign with { Warnings = _warnings };
    }

    private Node? Option(string key, string? given) => given is null ? _root[key] : new ScalarNode(new Location($"--{key}"), given);

    private IEnumerable<Entry> Section(string key, string example) =>
        (_root[key]?.AsMap(key, $"'{example}'").Entries ?? []).Where(IsNotAssigned);

    private bool IsNotAssigned(Entry entry) => !_assigned.Any(setting => setting.Parameter.Name == entry.Key);

    private Dispersion ReadDispersion(Entry entry)
    {
        var parameter = _values.Find(entry.Key, entry.At);
        return new Dispersion(parameter, DistributionReader.Read(parameter, entry.Value, _values), entry.At);
    }

    private List<IReadOnlyList<Setting>> ReadCases()
    {
        if (_root["cases"] is not { IsNull: false } cases)
            return [[]];
        var maps = cases is ScalarNode ? ReadCsv(cases) : [.. cases.AsList().Select(row => row.AsMap("A case", "{duration_s: 600}"))];
        if (maps.Count is 0 or > Limits.CaseRows)
            throw cases.At.Error($"cases needs from 1 to {Limits.CaseRows:N0} rows.");
        var rows = maps.Select(IReadOnlyList<Setting> (map) => [.. map.Entries.Where(IsNotAssigned).Select(_values.ReadSetting)]);

        // Rows that differed only in what --set has fixed are now one case.
        if (maps.Any(map => !map.Entries.All(IsNotAssigned)))
            rows = rows.DistinctBy(row => string.Join('\n', row.Select(s => $"{s.Parameter.Name}={s.Parameter.Format(s.Value)}").Order()));
        return [.. rows];
    }

    private List<MapNode> ReadCsv(Node path)
    {
        var (text, name) = _files.Cases(path.AsText("cases"), path.At);
        var numbers = _study.Parameters.Where(parameter => parameter.IsNumber).Select(parameter => parameter.Name).ToHashSet();
        string[] columns = [.. _study.Parameters.Select(parameter => parameter.Name)];
        return CsvTable.Parse(text, name, columns, numbers.Contains, Limits.CaseRows, _warnings.Add);
    }

    private PivotTable ReadPivotTable(Node node, SelectionReader selections)
    {
        var map = node.AsMap("An entry of show", "{title: Steps, columns: fault_size_m}")
            .Only("An entry of show", "title", "where", "given", "columns", "metrics", "reaches");
        var bound = (map["reaches"] as MapNode)?.Only("reaches", "at_least", "at_most");
        if (bound is { Entries.Count: not 1 })
            throw bound.At.Error("reaches needs either 'at_least' or 'at_most'.");
        var table = new PivotTable(
            map["title"]?.AsText("title") ?? "",
            selections.ReadWhere(map),
            map["columns"] is { IsNull: false } columns ? _values.Find(Entry.Normalise(columns.AsText("columns")), columns.At) : null,
            map["metrics"]?.AsList().Select(_values.FindMetric).ToList() ?? _values.Metrics,
            bound?.Entries[0].Value.AsNumber("reaches") ?? (map["reaches"] is { IsNull: false } level ? level.AsNumber("reaches") : null))
        {
            ReachesDown = bound?["at_most"] is not null,
            Selection = selections.Read(map),
        };
        return table.Reaches is null || table.Columns is { IsNumber: true }
            ? table
            : throw map.At.Error("reaches needs 'columns' to name a swept number.");
    }

    // A case may override a fixed value. Any other overlap would leave one of the two without effect.
    private static void RefuseSecondRoles(Campaign campaign)
    {
        Dictionary<Parameter, (string Section, Location At)> roles = [];
        foreach (var setting in campaign.Fixed)
            roles[setting.Parameter] = ("parameters", setting.At);
        foreach (var setting in campaign.CaseRows.SelectMany(row => row))
            roles[setting.Parameter] = ("cases", setting.At);
        var varied = campaign.Sweep.Select(axis => (axis.Parameter, "sweep", axis.At))
            .Concat(campaign.Dispersions.Select(dispersion =>
                (dispersion.Parameter, dispersion.Distribution is Tabulated ? "samples" : "disperse", dispersion.At)));
        foreach (var (parameter, section, at) in varied)
        {
            if (!roles.TryAdd(parameter, (section, at)))
                throw at.Error($"{parameter.Name} is under '{section}' and also under '{roles[parameter].Section}' "
                    + $"({roles[parameter].At}). Keep one.");
        }
    }
}
