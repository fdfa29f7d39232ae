using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.Json;
using OrbitGrid.Campaigns.Contract;

namespace OrbitGrid.Studies.Command;

/// <summary>A program that stays alive, and answers one JSON line for each that it is sent. For one thread at a time.</summary>
/// <remarks>
/// A line is an answer if it ends in a JSON object that has an output, an error or the request's id; any other is a stray print. Once a
/// program has repeated an id, only lines with the right one count. One that does not must never print two answers to a request, since
/// every later run would get its neighbour's; that is watched for, and stops the campaign.
/// </remarks>
internal sealed class ModelWorker : IDisposable
{
    private const int MostLineLength = 1 << 26, PipeBytes = 4096;

    private static readonly TimeSpan Settling = TimeSpan.FromMilliseconds(100);

    private readonly Model _model;
    private readonly string _idKey;
    private readonly Process _process;
    private readonly Task<string> _errorOutput;
    private readonly BlockingCollection<JsonElement> _answers = [];
    private readonly ConcurrentQueue<string> _warnings = [];
    private long _id;

    /// <param name="child">With its files in place. The worker takes it over.</param>
    public ModelWorker(Model model, ChildProcess child, string program, IEnumerable<string> arguments)
    {
        _model = model;
        _idKey = Reply.IdKey(model);
        Child = child;
        _process = child.Start(program, arguments);
        _errorOutput = ChildProcess.TailAsync(_process.StandardError, ChildProcess.MaxError);
        new Thread(Listen) { IsBackground = true, Name = "worker's output" }.Start();
    }

    public ChildProcess Child { get; }

    /// <summary>Whether it has answered before.</summary>
    public bool IsUsed { get; private set; }

    /// <summary>Whether it ended of itself before it answered.</summary>
    public bool HasDied { get; private set; }

    /// <summary>Null until its first answer, unless an earlier worker of the program has shown it.</summary>
    public bool? RepeatsIds { get; set; }

    /// <param name="request">From its id.</param>
    /// <exception cref="RunFailedException">It died or took too long, and is of no more use.</exception>
    public JsonElement Ask(Func<long, byte[]> request, TimeSpan limit, CancellationToken cancellation)
    {
        RequireSilence(TimeSpan.Zero, cancellation);
        if (Exchange(request, limit, cancellation) is { } answer)
        {
            // A first line without an id may be a stray before the answer. Asking again shows which, however slow the model is.
            if (RepeatsIds is null)
            {
                var again = Exchange(request, limit, cancellation);
                answer = RepeatsIds == true ? again ?? throw Failure(limit, cancellation) : answer;
                RepeatsIds ??= false;
                if (again is null)
                    Child.Kill();
            }

            if (!IsUsed)
                RequireSilence(Settling, cancellation);
            IsUsed = true;
            return answer;
        }

        throw Failure(limit, cancellation);
    }

    /// <summary>Passes on the warnings in the lines that it has printed since the last call.</summary>
    public void ReportWarnings(Action<string> warn)
    {
        while (_warnings.TryDequeue(out var warning))
            warn(warning);
    }

    public void Dispose() => Child.Dispose();

    /// <summary>Null if no answer came.</summary>
    private JsonElement? Exchange(Func<long, byte[]> request, TimeSpan limit, CancellationToken cancellation)
    {
        // A program that does not read must not hold this thread.
        var line = request(++_id);
        if (line.Length <= PipeBytes)
            Send(line);
        else
            _ = Task.Run(() => Send(line), CancellationToken.None);

        var clock = Stopwatch.StartNew();
        while (_answers.TryTake(out var answer, (int)Math.Clamp((limit - clock.Elapsed).TotalMilliseconds, 0, int.MaxValue), cancellation))
        {
            var hasId = HasId(answer, out var id);
            RepeatsIds = hasId ? true : RepeatsIds;
            if (hasId ? id == _id : RepeatsIds != true)
                return answer;
            if (hasId)
                clock.Restart();
        }

        return null;
    }

    private RunFailedException Failure(TimeSpan limit, CancellationToken cancellation)
    {
        HasDied = _answers.IsCompleted;
        var hasEnded = HasDied && _process.WaitForExit(2000);
        cancellation.WaitHandle.WaitOne(hasEnded && !OperatingSystem.IsLinux() ? 300 : 0);
        var fault = hasEnded ? $"ended with exit code {_process.ExitCode}{(_process.ExitCode == 0 ? ", and gave no answer" : "")}"
            : HasDied ? "closed its output"
            : $"took more than timeout_s, {limit.TotalSeconds} s. A worker must flush each answer";
        Child.Kill();
        var isDrained = _errorOutput.Wait(5000, cancellation);
        return Child.Failure(fault, isDrained && hasEnded ? _errorOutput.Result : "");
    }

    private bool HasId(JsonElement answer, out long id)
    {
        id = 0;
        return answer.TryGetProperty(_idKey, out var given)
            && given.ValueKind == JsonValueKind.Number && given.TryGetInt64(out id);
    }

    private void RequireSilence(TimeSpan wait, CancellationToken cancellation)
    {
        if (RepeatsIds == false && _id > 0 && _answers.TryTake(out _, (int)wait.TotalMilliseconds, cancellation))
        {
            throw new IOException("The worker printed two answers to one run, so its answers cannot be matched to runs, and those so far "
                + "may be wrong. Print any other JSON to the error output, and use a new --out.");
        }
    }

    private void Send(byte[] request)
    {
        try
        {
            _process.StandardInput.BaseStream.Write(request);
            _process.StandardInput.BaseStream.Flush();
        }
        catch (Exception error) when (error is IOException or InvalidOperationException)
        {
            // It has died, which the end of its output will tell.
        }
    }

    private void Listen()
    {
        try
        {
            var line = new System.Text.StringBuilder();
            var buffer = new char[1 << 14];
            var decoder = System.Text.Encoding.UTF8.GetDecoder();
            var bytes = new byte[buffer.Length / 2];
            for (int read; (read = _process.StandardOutput.BaseStream.Read(bytes)) > 0;)
            {
                var text = buffer.AsSpan(0, decoder.GetChars(bytes.AsSpan(0, read), buffer, flush: false));
                for (int end; (end = text.IndexOf('\n')) >= 0; text = text[(end + 1)..])
                {
                    Hear(line.Append(text[..end]).ToString());
                    line.Clear();
                }

                (line.Length > MostLineLength ? line.Clear() : line).Append(text);
            }

            Hear(line.ToString());
        }
        catch (Exception error) when (error is IOException or InvalidOperationException)
        {
            // It was ended.
        }

        _answers.CompleteAdding();
    }

    // A print without a line end stands before the answer.
    private void Hear(string line)
    {
        const int MostTries = 8;
        var start = line.AsSpan().TrimEnd().EndsWith('}') ? line.IndexOf('{') : -1;
        for (var tries = 0; start >= 0 && tries < MostTries; tries++, start = line.IndexOf('{', start + 1))
        {
            if (Reply.Parse(line[start..]) is not { } json)
                continue;
            if (Reply.OwnWarning(json, _model) is { } warning)
                _warnings.Enqueue(warning);
            if (HasId(json, out _) || Reply.Error(json, _model, file: null) is not null
                || _model.Sources.Values.All(source => source.File is not null)
                || _model.Sources.Any(output => output.Value.File is null && Reply.At(json, output.Value.Key ?? output.Key) is not null))
                _answers.Add(json);
            return;
        }
    }
}
