using System.Text;
using System.Text.Json;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Input;
using OrbitGrid.Numerics.Random;
using CommandRun = OrbitGrid.Campaigns.Contract.Run<object?[], object?[]>;

namespace OrbitGrid.Studies.Command;

/// <summary>What a program is given for a run: its folder of files, its filled templates, its arguments and its request.</summary>
internal sealed class Launcher(Model model)
{
    private readonly Dictionary<string, Parameter> _inputs = model.Inputs.ToDictionary(input => input.Name);

    public string NotFound =>
        $"The program {Quote.Of(model.Arguments[0])} is neither on the PATH nor beside the campaign. Install it, or correct 'run'.";

    public bool CarriesProgram => Layout.Inside(model.Arguments[0]) is { } place
        && (model.Templates.ContainsKey(place) || model.Layout.Entries.Any(entry => entry.Path == place && entry.File is not null));

    /// <summary>The inputs that stand in a template or an argument.</summary>
    /// <exception cref="InvalidDataException">A template is wrong.</exception>
    public IEnumerable<string> FilledIn => Gaps.Select(gap => gap.Name);

    /// <summary>The gaps of the templates and of the arguments.</summary>
    public IEnumerable<(string Name, NumberFormat Format)> Gaps =>
        Templates.Values.Concat(ArgumentTemplates.OfType<Template>()).SelectMany(template => template.Gaps);

    /// <summary>Warnings about a template's unfilled placeholders, and about whole numbers that get a decimal point.</summary>
    public IEnumerable<string> TemplateWarnings()
    {
        foreach (var warning in Templates.Values.SelectMany(template => template.Warnings))
            yield return warning;
        foreach (var argument in model.Arguments.Where((_, index) => ArgumentTemplates[index] is null))
        {
            if (Template.HasGap(argument, Kinds))
            {
                yield return $"The argument {Quote.Of(argument)} is passed as it stands, since only an argument that "
                    + "ends in its one gap is filled. Give the gap an argument of its own, or use a template.";
            }
        }

        // A quantity with a unit in its name is no count.
        var plain = Templates.Values.SelectMany(template => template.Gaps)
            .Where(gap => gap.Format.Type is ' ' or 'g' or 'G');
        foreach (var name in plain.Select(gap => gap.Name).Intersect(model.UntypedWholeInputs))
        {
            if (name.Contains('_') && PrintedCells.IsUnit(name.Split('_')[^1]))
                continue;
            yield return $"{name} is a real number, so a template gives it a decimal point. If the program reads a "
                + $"whole number, write {{{{{name}:d}}}} or declare 'type: integer'. "
                + "Otherwise give its default a decimal point.";
        }
    }

    public bool HasFilledArguments => ArgumentTemplates.Any(template => template is not null);

    private Dictionary<string, FieldKind> Kinds => field ??= model.Inputs.Select(input => KeyValuePair.Create(input.Name, input.Kind))
        .Concat([new("seed", FieldKind.Integer), new("replicate", FieldKind.Integer)]).DistinctBy(entry => entry.Key).ToDictionary();

    private Dictionary<string, Template> Templates =>
        field ??= model.Templates.ToDictionary(one => one.Key, one => Template.Of(one.Value, Kinds));

    private Template?[] ArgumentTemplates => field ??= [.. model.Arguments.Select(argument => Template.OfArgument(argument, Kinds))];

    /// <summary>The files that every run has.</summary>
    public void Furnish(ChildProcess child, StudyContext context)
    {
        foreach (var (place, file, isExecutable) in model.Layout.Entries)
            child.Put(place, file is null ? null : ContentOf(file, context), isExecutable);
    }

    /// <summary>The run's own files. No output of an earlier run is left to be taken for this one's.</summary>
    public void Prepare(ChildProcess child, CommandRun run, StudyContext context)
    {
        foreach (var output in model.Sources.Values.Select(source => source.File).OfType<string>())
        {
            var path = Path.Join(child.Folder, output);
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            File.Delete(path);
        }

        foreach (var place in model.IsWorker ? model.Keep?.Find(child.Folder)
            .Except(model.Layout.Entries.Select(entry => entry.Path)).ToList() ?? [] : [])
            File.Delete(Path.Join(child.Folder, place));
        foreach (var file in run.Parameters.OfType<DataFile>().Where(file => !File.Exists(Path.Join(child.Folder, file.Name))))
            child.Put(file.Name, ContentOf(file, context));
        foreach (var (place, template) in Templates)
            child.Put(place, template.Fill(name => ValueOf(name, run)));
    }

    // A missing program is a fault of this machine, so it stops the campaign and leaves no rows.
    public string Program(ChildProcess child) =>
        CarriesProgram ? Path.Join(child.Folder, Layout.Inside(model.Arguments[0])) : ChildProcess.Find(model.Arguments[0])
            ?? throw new IOException(NotFound);

    public List<string> Arguments(CommandRun run) => [.. model.Arguments.Zip(ArgumentTemplates,
        (argument, template) => template is null ? argument : Encoding.UTF8.GetString(template.Fill(name => ValueOf(name, run)))).Skip(1)];

    /// <summary>One line of JSON.</summary>
    /// <param name="id">For a worker to repeat.</param>
    public byte[] Request(CommandRun run, long? id)
    {
        var buffer = new System.Buffers.ArrayBufferWriter<byte>(512);
        using (var json = new Utf8JsonWriter(buffer))
        {
            json.WriteStartObject();
            if (id is { } number)
                json.WriteNumber(Reply.IdKey(model), number);
            json.WriteNumber("seed", SeedOf(run));
            json.WriteNumber("replicate", run.Replicate);
            json.WriteStartObject("parameters");
            foreach (var input in model.Inputs)
            {
                Write(json, input.Name, input.Get(run.Parameters));
                if (model.Spellings.TryGetValue(input.Name, out var declared))
                    Write(json, declared, input.Get(run.Parameters));
            }

            json.WriteEndObject();
            json.WriteEndObject();
        }

        return [.. buffer.WrittenSpan, (byte)'\n'];
    }

    private static void Write(Utf8JsonWriter json, string name, object? value)
    {
        if (value is double real)
            json.WriteNumber(name, real);
        else if (value is long whole)
            json.WriteNumber(name, whole);
        else if (value is bool flag)
            json.WriteBoolean(name, flag);
        else
            json.WriteString(name, value?.ToString());
    }

    private static byte[] ContentOf(DataFile file, StudyContext context) => context.Shared((Stored: file, nameof(Launcher)), key =>
    {
        var content = key.Stored.ReadStored();
        return new Common.Sized<byte[]>(content, content.Length);
    }).Value;

    // 32 bits, which every generator takes. Each step is a bijection, so no two replicates share a seed.
    private static uint SeedOf(Run run)
    {
        var key = (uint)(new RandomStream(run.Seed, 0, "command").Uniform() * uint.MaxValue);
        return Mix(Mix((uint)run.Replicate) ^ key);

        static uint Mix(uint x)
        {
            x = (x ^ (x >> 16)) * 0x85EBCA6B;
            x = (x ^ (x >> 13)) * 0xC2B2AE35;
            return x ^ (x >> 16);
        }
    }

    // Old programs read a seed into a signed integer.
    private object? ValueOf(string name, CommandRun run) =>
        _inputs.TryGetValue(name, out var input) ? input.Get(run.Parameters) : name == "seed" ? (long)(SeedOf(run) >> 1) : run.Replicate;
}
