using System.Text.Json.Nodes;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Campaigns.Input;
using CommandRun = OrbitGrid.Campaigns.Contract.Run<object?[], object?[]>;

namespace OrbitGrid.Studies.Command;

/// <summary>A model in any language: a program in a folder of its own, started for each run or kept alive as a worker.</summary>
internal sealed class CommandStudy(Model model) : DeclaredStudy(model), IDefinedStudy, IDrawCheckingStudy
{
    private readonly Launcher _launcher = new(model);
    private readonly WorkerPool _workers = new();
    private bool? _repeatsIds;

    public CommandStudy() : this(new Model([], []))
    {
    }

    public override string Name => "command";

    public override string Description => "Your own program, in any language, as the campaign's 'model' declares it";

    public JsonObject Definition => Model.ToJson(whole: true);

    public JsonObject Essence => Model.ToJson(whole: false);

    public JsonObject Schema => Model.Schema;

    public string Guide => """
        The campaign declares the program, its parameters and its outputs:

          model:
            run: [python3, model.py]   # never a shell; files that it names go along
            files: [table.csv, aero]   # and so do these files and folders
            worker: true               # it stays alive, and answers one line for each run
            timeout_s: 600
            inputs: {mass_kg: 1000, stages: {type: integer, default: 2, min: 1, max: 4}}
            outputs: {speed_m_s: {unit: m/s}, heading_deg: {period: 360}, in_orbit: boolean, altitude_m: series}

        The program reads {"seed": 123, "replicate": 0, "parameters": {...}} from standard input, and prints its outputs as one JSON object.
        'orbitgrid new python' writes an example. For a program that reads and writes files, see 'templates' in docs/models.md.

        """;

    internal override bool StartsPrograms => true;

    internal override string UnsteeredNoise => "the program's own noise";

    private TimeSpan Timeout => TimeSpan.FromSeconds(Model.TimeoutS);

    public Study Define(Node definition, IFileSource files) => new CommandStudy(Model.Read(definition, files)).Checked(definition);

    public void CheckDraws(IEnumerable<IReadOnlyList<object>> groups, StudyContext context)
    {
        var gaps = _launcher.Gaps.Distinct().Join(Model.Inputs, gap => gap.Name, input => input.Name,
            (gap, input) => (Input: input, gap.Format)).Where(gap => gap.Format.NeedsNumber && gap.Input.IsNumber)
                .ToList();
        foreach (var records in groups.TakeWhile(_ => gaps.Count > 0))
        {
            foreach (var gap in gaps.ToList())
            {
                var values = records.Select(gap.Input.Get).OfType<object>().Select(Convert.ToDouble).ToList();
                if (TemplateRounding.Check(gap.Input, gap.Format, values) is not { } warning)
                    continue;
                context.Warn(warning);
                gaps.Remove(gap);
            }
        }
    }

    internal override void CheckBoxed(object parameters, StudyContext context)
    {
        if (!context.RunsElsewhere && !_launcher.CarriesProgram && ChildProcess.Find(Model.Arguments[0]) is null)
            throw new ParameterException("Model", _launcher.NotFound);
        var filledIn = _launcher.FilledIn.ToHashSet();
        if (Model.IsWorker && _launcher.HasFilledArguments)
            throw new ParameterException(
                "Model", "A worker is started once, so its arguments cannot hold a run's inputs. It reads them from each line.");
        var isOfDecks = filledIn.Count + Model.Templates.Count > 0 && !Model.IsWorker
            && (Model.Stdin is not null || Model.Sources.Values.All(source => source.Kind != SourceKind.Reply));
        foreach (var input in Model.Inputs.Where(input => isOfDecks && !input.IsFile && !filledIn.Contains(input.Name)))
            context.Warn(
                $"{input.Name} stands in no template or argument, so the program may never see it. Add {{{{{input.Name}}}}} to one.");
        foreach (var warning in _launcher.TemplateWarnings())
            context.Warn(warning);
        foreach (var path in Model.Arguments.Where(IsOwnFileElsewhere))
        {
            context.Warn($"{Quote.Printable(path)} is not stored with the results, so runs from before and after an edit of it would be "
                + "mixed unseen. Name it by a path from the campaign's folder, or use a new --out after each edit.");
        }
    }

    internal override void EndWorkers()
    {
        while (_workers.Take() is { } worker)
            worker.Dispose();
    }

    internal override void SimulateBoxed(IEnumerable<Run> runs, StudyContext context)
    {
        foreach (var run in runs.Cast<CommandRun>())
        {
            if (Model.IsWorker)
                Ask(run, context);
            else
                Start(run, context);
        }
    }

    // An interpreter that is given by its full path is no part of the model.
    private static bool IsOwnFileElsewhere(string argument) =>
        Path.IsPathRooted(argument) && File.Exists(argument) && ChildProcess.Find(Path.GetFileName(argument)) is null;

    private void Start(CommandRun run, StudyContext context)
    {
        using var child = new ChildProcess();
        _launcher.Furnish(child, context);
        try
        {
            _launcher.Prepare(child, run, context);
            var input = Model.Stdin is { } deck ? File.ReadAllBytes(Path.Join(child.Folder, deck)) : _launcher.Request(run, id: null);
            var printed = child.Run(_launcher.Program(child), _launcher.Arguments(run), input, Timeout, context.Cancellation);
            new Harvest(Model, child.Folder, printed, reply: null).Complete(run, context);
        }
        catch (RunFailedException failure)
        {
            // Letting it pass would have the engine start the program a second time.
            Fail(run, child, failure);
        }

        Model.Keep?.Apply(run, child.Folder, context);
    }

    /// <summary>A worker that dies may have been spoilt by earlier runs, so a run is blamed only for killing a new one.</summary>
    private void Ask(CommandRun run, StudyContext context)
    {
        for (var worker = _workers.Take(); ; worker = null)
        {
            worker ??= NewWorker(run, context);
            var isSound = false;
            try
            {
                _launcher.Prepare(worker.Child, run, context);
                var answer = worker.Ask(id => _launcher.Request(run, id), Timeout, context.Cancellation);
                _repeatsIds = worker.RepeatsIds;
                worker.ReportWarnings(context.Warn);
                isSound = Reply.Error(answer, Model, file: null) is not null;
                new Harvest(Model, worker.Child.Folder, "", answer).Complete(run, context);
                isSound = true;
                Model.Keep?.Apply(run, worker.Child.Folder, context);
                return;
            }
            catch (RunFailedException failure)
            {
                if (!isSound && worker is { IsUsed: true, HasDied: true })
                    continue;
                Fail(run, worker.Child, failure);
                Model.Keep?.Apply(run, worker.Child.Folder, context);
                return;
            }
            finally
            {
                // After an answer that was not whole, the rest of it may still come.
                if (isSound)
                    _workers.Return(worker);
                else
                    worker.Dispose();
            }
        }
    }

    private ModelWorker NewWorker(CommandRun run, StudyContext context)
    {
        var child = new ChildProcess();
        try
        {
            _launcher.Furnish(child, context);
            return new(Model, child, _launcher.Program(child), _launcher.Arguments(run)) { RepeatsIds = _repeatsIds };
        }
        catch
        {
            child.Dispose();
            throw;
        }
    }

    private static void Fail(Run run, ChildProcess child, RunFailedException failure)
    {
        run.Reset();
        run.Fail(Evaluation.Reason(new RunFailedException(child.WithoutFolder(failure.Message))));
    }
}
