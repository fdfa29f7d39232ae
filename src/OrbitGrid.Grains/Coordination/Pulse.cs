namespace OrbitGrid.Grains.Coordination;

/// <summary>A session's clock, and its way to wait for its own state. It knows no real time, so a simulation can drive it.</summary>
internal sealed class Pulse
{
    private TaskCompletionSource _changed = new();

    /// <summary>One a second.</summary>
    public long Ticks { get; private set; }

    public bool IsStopped { get; private set; }

    public void Tick()
    {
        Ticks++;
        Notify();
    }

    public void Stop()
    {
        IsStopped = true;
        Notify();
    }

    /// <summary>Has each waiter look at its condition again. They may run at once, so the state must be consistent.</summary>
    public void Notify()
    {
        var changed = _changed;
        _changed = new();
        changed.SetResult();
    }

    /// <exception cref="OperationCanceledException">The session has ended.</exception>
    public async Task UntilAsync(Func<bool> condition)
    {
        await EvenAfterStopAsync(() => IsStopped || condition());
        if (IsStopped)
            throw new OperationCanceledException();
    }

    public async Task EvenAfterStopAsync(Func<bool> condition)
    {
        while (!condition())
            await _changed.Task;
    }

    public Task WaitAsync(int ticks)
    {
        var end = Ticks + ticks;
        return UntilAsync(() => Ticks >= end);
    }
}
