using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Grains.Work;
using OrbitGrid.Results;
using OrbitGrid.Results.Provenance;
using OrbitGrid.Results.Storage;

namespace OrbitGrid.Grains.Coordination;

/// <summary>Runs a <see cref="BuildReview"/> beside the grain's turns, since a single run may take longer than any call.</summary>
internal sealed class BuildReviews(EngineSettings settings)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    private (string Question, Task<BuildReview> Answer)? _latest;

    /// <summary>Null while it is under way. Asking the same again goes on waiting for it.</summary>
    public async Task<BuildReview?> TryFinishAsync(IResultStore store, Manifest admitted, OtherBuilds choice)
    {
        var question = $"{admitted.Revision} {choice}";
        if (_latest?.Question != question)
            _latest = (question, OwnThread.StartAsync(() => ReviewAsync(store, admitted, choice)));
        var answer = _latest.Value.Answer;
        if (await Task.WhenAny(answer, Task.Delay(Patience)) != answer)
            return null;
        _latest = null;
        return await answer;
    }

    private Task<BuildReview> ReviewAsync(IResultStore store, Manifest admitted, OtherBuilds choice)
    {
        var context = new StudyContext { LaneCount = settings.LaneCount, Threads = settings.Threads, Cache = settings.Cache };
        return BuildReview.OfAsync(admitted, settings.Build, choice, () => StoredCampaign.OpenAsync(store, settings.Studies), context);
    }
}
