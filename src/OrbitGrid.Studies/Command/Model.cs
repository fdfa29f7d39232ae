using System.Text.Json.Nodes;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Campaigns.Formulas;
using OrbitGrid.Campaigns.Input;

namespace OrbitGrid.Studies.Command;

/// <summary>A user's program as a campaign declares it. Its parameter and result records are arrays in the order of declaration.</summary>
internal sealed record Model(IReadOnlyList<Parameter> Inputs, IReadOnlyList<Field> Outputs)
{
    private const int MaxFields = 1000;

    private static readonly Dictionary<string, Type> Types = new()
    {
        ["real"] = typeof(double),
        ["integer"] = typeof(long),
        ["boolean"] = typeof(bool),
        ["text"] = typeof(string),
        ["file"] = typeof(DataFile),
    };

    public static JsonObject Schema => CampaignSchema.Map(
        ("run", CampaignSchema.Type("array", "The program and its arguments")),
        ("files", CampaignSchema.List(CampaignSchema.Type("string", "A file or a folder"))),
        ("layout", CampaignSchema.Type("object", "Places in the run's folder, each with the file that goes there")),
        ("worker", CampaignSchema.Type("boolean", "Whether the program stays alive, and answers one line for each run")),
        ("templates", []), ("stdin", CampaignSchema.Type("string")), ("keep", []),
        ("timeout_s", CampaignSchema.Type("number")), ("inputs", CampaignSchema.Type("object", "Each parameter, with its default")),
        ("outputs", []));

    public IReadOnlyList<string> Arguments { get; init; } = [];

    public Layout Layout { get; init; } = new(new StoredFiles([]));

    public double TimeoutS { get; init; }

    public bool IsWorker { get; init; }

    /// <summary>By the places that they are written to.</summary>
    public IReadOnlyDictionary<string, DataFile> Templates { get; init; } = new Dictionary<string, DataFile>();

    /// <summary>The place of the file that the program reads from standard input; null if it reads the JSON request.</summary>
    public string? Stdin { get; init; }

    public Keeping? Keep { get; init; }

    public IReadOnlyList<Series> Series { get; init; } = [];

    /// <summary>Of each output and series.</summary>
    public IReadOnlyDictionary<string, OutputSource> Sources { get; init; } = new Dictionary<string, OutputSource>();

    /// <summary>
    /// The top-level JSON keys that outputs are read from, each with its file; null stands for the reply.
    /// </summary>
    public IReadOnlySet<(string? File, string Key)> JsonKeys { get; init; } = new HashSet<(string?, string)>();

    /// <summary>
    /// The inputs that are declared by a whole number alone, as in <c>steps: 100</c>, and so are real.
    /// </summary>
    public IReadOnlyList<string> UntypedWholeInputs { get; init; } = [];

    /// <summary>The inputs that were declared otherwise than as their columns' names: <c>Cd</c> for <c>cd</c>.</summary>
    public IReadOnlyDictionary<string, string> Spellings { get; init; } = new Dictionary<string, string>();

    /// <summary>Every file that it needs, also as the default of an input.</summary>
    public IEnumerable<DataFile> AllFiles =>
        Layout.AtTop.Concat(Layout.Entries.Select(entry => entry.File))
            .Concat(Templates.Values).Concat(Inputs.Select(input => input.Default))
            .OfType<DataFile>();

    public static Model Read(Node node, IFileSource source)
    {
        var map = node.AsMap("model", "{run: [python3, model.py], outputs: [speed_m_s]}")
            .Only("model", "run", "files", "layout", "worker", "templates", "stdin", "keep", "timeout_s", "inputs", "outputs");
        if (map.Required("run", "model") is not ListNode { Items: [_, ..] words })
            throw map["run"]!.At.Error(
                "run needs a list of the program and its arguments, such as [python3, model.py]. No shell splits a line.");

        var layout = new Layout(source);
        foreach (var name in map["files"]?.AsList() ?? [])
            layout.Add(name.AsText("A file"), name.At);
        foreach (var place in map["layout"]?.AsMap("layout", "{input/aero.dat: ../tables/aero_v2.dat}").Entries ?? [])
            layout.Add(place);
        List<string> arguments = [.. words.Select(word => layout.Argument(word.AsText("An argument"), word.At))];
        var timeout = map["timeout_s"]?.AsNumber("timeout_s") ?? 600;
        if (timeout is <= 0 or > 1e6)
            throw map["timeout_s"]!.At.Error("timeout_s must be above 0, and at most a million.");

        var outputs = map.Required("outputs", "model") is MapNode named ? named.Entries
            : [.. map["outputs"]!.AsList().Select(name => new Entry(name.AsText("An output"), name.At, new ScalarNode(name.At, null)))];
        var inputs = map["inputs"]?.AsMap("inputs", "{mass_kg: 1000}").Entries ?? [];
        if (outputs.Count == 0 || inputs.Count + outputs.Count > MaxFields)
            throw map.At.Error($"model needs at least one output, and at most {MaxFields} inputs and outputs.");
        RequireNames(inputs.Concat(outputs));
        if (outputs.CountBy(entry => entry.Key).FirstOrDefault(name => name.Value > 1).Key is { } twice)
            throw map["outputs"]!.At.Error($"The output {twice} is given twice. Remove one.");

        var series = outputs.Where(entry => TypeOf(entry) == "series").ToList();
        var sources = outputs.ToDictionary(entry => entry.Key, entry => OutputSource.Read(entry.Value as MapNode, series.Contains(entry)));
        var model = new Model([.. inputs.Select((entry, i) => Input(entry, i, source))], [.. outputs.Except(series).Select(Output)])
        {
            Arguments = arguments,
            Layout = layout,
            TimeoutS = timeout,
            IsWorker = Given(map, "worker") is { } flag && flag.At.Read(() => Scalars.Boolean(flag.AsText("worker"), "worker")),
            Templates = ReadTemplates(Given(map, "templates"), source),
            Stdin = Given(map, "stdin") is { } deck ? Layout.Place(deck.AsText("stdin"), deck.At) : null,
            Keep = Given(map, "keep") is { } keep ? Keeping.Read(keep) : null,
            Series = series.ConvertAll(SeriesOf),
            Sources = sources,
            JsonKeys = sources.SelectMany(output => output.Value.JsonKeys(output.Key)).ToHashSet(),
            UntypedWholeInputs =
                [.. inputs.Where(entry => long.TryParse((entry.Value as ScalarNode)?.Text, out _))
                    .Select(entry => entry.Key)],
            Spellings = inputs.Where(entry => entry.Spelling != entry.Key).ToDictionary(entry => entry.Key, entry => entry.Spelling),
        };
        model.RequireSense(map);
        return model;
    }

    /// <summary>A model with inputs alone.</summary>
    public static Model ReadInputs(Node node, IFileSource source)
    {
        var given = node.AsMap("model", "{inputs: {mass_kg: 1000}}").Only("The model of formulas", "inputs").Required("inputs", "model");
        var inputs = given is ListNode list
            ? [.. list.Items.Select(name => new Entry(name.AsText("An input"), name.At, new ScalarNode(name.At, "0")))]
            : given.AsMap("inputs", "{mass_kg: 1000}").Entries;
        if (inputs.Count is 0 or > MaxFields)
            throw given.At.Error($"inputs needs from 1 to {MaxFields} names, each with its default, such as {{mass_kg: 1000}}.");
        RequireNames(inputs);
        return new([.. inputs.Select((entry, i) => Input(entry, i, source))], []);
    }

    /// <param name="whole">False leaves out what may change in a result folder.</param>
    public JsonObject ToJson(bool whole)
    {
        var outputs = new JsonObject(Outputs.Select(output => Describe(output, whole)));
        foreach (var series in Series)
        {
            outputs[series.Name] = new JsonObject { ["type"] = "series", ["unit"] = series.Unit };
            if (whole && series.Period > 0)
                outputs[series.Name]!["period"] = series.Period;
        }

        foreach (var (name, source) in Sources)
            source.AddTo(outputs[name]!.AsObject());
        var json = new JsonObject
        {
            ["run"] = new JsonArray([.. Arguments.Select(argument => (JsonNode)argument)]),
            ["files"] = new JsonArray([.. Layout.AtTop.Select(file => (JsonNode)file.Name)]),
            ["timeout_s"] = whole ? TimeoutS : null,
            ["inputs"] = new JsonObject(Inputs.Select(input => Describe(input, whole))),
            ["outputs"] = outputs,
        };

        // A file that also lies at the top has gained its place since the first release, whose folders must still resume.
        var placed = Layout.PlacedAsJson();
        foreach (var entry in whole ? [] : Layout.Entries.Where(entry => entry.File is null || Layout.AtTop.Contains(entry.File)))
            placed.Remove(entry.Path);
        (string Key, JsonNode? Value)[] optional =
        [
            ("layout", placed.Count > 0 ? placed : null), ("worker", whole && IsWorker ? true : null), ("stdin", Stdin),
            ("keep", whole ? Keep?.ToJson() : null),
            ("templates", Templates.Count == 0
                ? null
                : new JsonObject(Templates.Select(one => KeyValuePair.Create(one.Key, (JsonNode?)one.Value.Name)))),
        ];
        foreach (var (key, value) in optional.Where(entry => entry.Value is not null))
            json[key] = value;
        return json;
    }

    private void RequireSense(MapNode map)
    {
        if (Stdin is not null && !Templates.ContainsKey(Stdin) && Layout.Entries.All(entry => entry.Path != Stdin || entry.File is null))
            throw map["stdin"]!.At.Error(
                $"stdin names a file of the run's folder, and {Quote.Of(Stdin)} is none. Add it to 'templates' or 'files'.");
        if (IsWorker && (Stdin is not null || Sources.Values.Any(one => one is { File: null, Kind: SourceKind.Table or SourceKind.Text })))
            throw map["worker"]!.At.Error(
                "A worker reads and prints JSON lines, so it has no 'stdin', and its tables and texts need a 'file'.");
        if (Templates.Keys.FirstOrDefault(place => Sources.Values.Any(one => one.File == place)) is { } both && IsWorker)
            throw map["templates"]!.At.Error($"{Quote.Of(both)} is both a template and an output. Give one another name.");
    }

    // As a list, each keeps its path, without any ending that only says that it is a template.
    private static Dictionary<string, DataFile> ReadTemplates(Node? node, IFileSource source)
    {
        Dictionary<string, DataFile> templates = [];
        var entries = node is MapNode map
            ? map.Entries
            : [.. (node?.AsList() ?? []).Select(name => new Entry(PlaceOf(name.AsText("A template")), name.At, name))];
        foreach (var entry in entries)
        {
            if (!templates.TryAdd(Layout.Place(entry.Spelling, entry.At), source.Data(entry.Value.AsText("A template"), entry.Value.At)))
                throw entry.At.Error($"Two templates would be written to {Quote.Of(entry.Spelling)}. Keep one.");
        }

        return templates;

        static string PlaceOf(string path) => (Layout.Inside(path) ?? Path.GetFileName(path)) is var place
            && Path.GetExtension(place) is ".template" or ".tmpl" or ".tpl" ? Path.ChangeExtension(place, null) : place;
    }

    private static string TypeOf(Entry output) =>
        (output.Value is MapNode map
            ? map.Only("An output", ["type", "unit", "period", Censoring.RightKey, Censoring.LeftKey, .. OutputSource.Keys])["type"]
            : output.Value) is { IsNull: false } word
            ? word.AsWord("type", "real", "integer", "boolean", "text", "series")
            : "real";

    private KeyValuePair<string, JsonNode?> Describe(Field field, bool whole)
    {
        var json = new JsonObject { ["type"] = Types.Single(type => type.Value == field.Type).Key, ["unit"] = field.Unit };
        if (whole && field.Period > 0)
            json["period"] = field.Period;
        if (whole && field.RightCensored != "")
            json[Censoring.RightKey] = field.RightCensored;
        if (whole && field.LeftCensored != "")
            json[Censoring.LeftKey] = field.LeftCensored;
        if (field is Parameter input)
        {
            json["default"] = CampaignJson.Value(input, input.Default);
            json["min"] = double.IsFinite(input.Bounds.Min) ? input.Bounds.Min : null;
            json["max"] = double.IsFinite(input.Bounds.Max) ? input.Bounds.Max : null;
        }

        return new(whole ? Spellings.GetValueOrDefault(field.Name, field.Name) : field.Name, json);
    }

    private static void RequireNames(IEnumerable<Entry> entries)
    {
        if (entries.FirstOrDefault(entry => !Declarations.IsName(entry.Key)) is { } odd)
            throw odd.At.Error($"{Quote.Of(odd.Key)} is no name of a column. Use letters, digits and underscores, as in mass_kg.");
    }

    private static Node? Given(MapNode? map, string key) => map?[key] is { IsNull: false } node ? node : null;

    private static Parameter Input(Entry entry, int index, IFileSource source)
    {
        var map = (entry.Value as MapNode)?.Only("An input", "default", "type", "unit", "min", "max");
        var value = map is null ? entry.Value : map["default"];
        var text = value is null or { IsNull: true } ? null : value.AsText(entry.Key);
        var type = Types[Given(map, "type")?.AsWord("type", Types.Keys)
            ?? (text is null || Scalars.TryNumber(text, out _) ? "real" : bool.TryParse(text, out _) ? "boolean" : "text")];
        var declaration = new ParameterAttribute(entry.Key)
        {
            Unit = Given(map, "unit")?.AsText("unit") ?? "",
            Min = Given(map, "min")?.AsNumber("min") ?? double.NegativeInfinity,
            Max = Given(map, "max")?.AsNumber("max") ?? double.PositiveInfinity,
        };

        var bare = With(null);
        if (!bare.IsNumber && (Given(map, "min") ?? Given(map, "max")) is { } bound)
            throw bound.At.Error($"{entry.Key} is not a number, so it has no range. Remove this.");
        return text is null ? bare : With(bare.IsFile ? source.Data(text, value!.At) : value!.At.Read(() => bare.Parse(text)));

        Parameter With(object? initial) => new(entry.Key, type, declaration,
            record => ((object?[])record)[index], (record, given) => ((object?[])record)[index] = given,
            Enumerable.Repeat(initial, index + 1).ToArray());
    }

    private static Field Output(Entry entry, int index)
    {
        var map = entry.Value as MapNode;
        var declaration = new OutputAttribute(entry.Key)
        {
            Unit = Given(map, "unit")?.AsText("unit") ?? "",
            Period = PeriodOf(entry),
            RightCensored = Given(map, Censoring.RightKey)?.AsText(Censoring.RightKey) ?? "",
            LeftCensored = Given(map, Censoring.LeftKey)?.AsText(Censoring.LeftKey) ?? "",
        };
        return new(entry.Key, Types[TypeOf(entry)], declaration, record => ((object?[])record)[index]);
    }

    private static Series SeriesOf(Entry entry)
    {
        var map = entry.Value as MapNode;
        if ((Given(map, Censoring.RightKey) ?? Given(map, Censoring.LeftKey)) is { } condition)
            throw condition.At.Error("A series cannot be censored. Remove this, and end the series where its values end.");
        return new(entry.Key, entry.Key) { Unit = Given(map, "unit")?.AsText("unit") ?? "", Period = PeriodOf(entry) };
    }

    private static double PeriodOf(Entry output)
    {
        var node = Given(output.Value as MapNode, "period");
        var period = node?.AsNumber("period");
        if (period is not null && (period <= 0 || TypeOf(output) is not ("real" or "integer" or "series")))
            throw node!.At.Error("period is the full turn of a number that wraps round, such as 360. Correct it, or remove it.");
        return period ?? 0;
    }
}
