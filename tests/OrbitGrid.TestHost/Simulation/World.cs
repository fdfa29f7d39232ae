namespace OrbitGrid.Testing.Simulation;

/// <summary>A simulated clock with its events. Everything happens on one thread, in an order that only the seed decides.</summary>
internal sealed class World(int seed) : SynchronizationContext
{
    private readonly PriorityQueue<Action, (double Time, long Order)> _events = new();
    private readonly int _thread = Environment.CurrentManagedThreadId;
    private long _order;

    public Random Random { get; } = new(seed);

    public double Now { get; private set; }

    /// <summary>Faults happen before this time, and the system then gets the calm that it needs to finish.</summary>
    public double CalmFrom { get; set; }

    public bool Strikes(double chance) => Now < CalmFrom && Random.NextDouble() < chance;

    public double Between(double least, double most) => least + (most - least) * Random.NextDouble();

    public void After(double seconds, Action action)
    {
        if (Environment.CurrentManagedThreadId != _thread)
            throw new InvalidOperationException("The code under test left the simulation's thread.");
        _events.Enqueue(action, (Now + seconds, _order++));
    }

    public override void Post(SendOrPostCallback d, object state) => After(0, () => d(state));

    /// <summary>Until the condition holds, the time is reached or nothing is left to happen.</summary>
    public void Run(Func<bool> until, double latest)
    {
        while (!until() && _events.TryPeek(out _, out var next) && next.Time <= latest)
        {
            Now = next.Time;
            _events.Dequeue()();
        }
    }
}

/// <summary>Something that can be killed or frozen. Its code runs only from events that pass through here.</summary>
internal sealed class Process(World world)
{
    private double _frozenUntil;

    public bool IsDead { get; private set; }

    /// <summary>Called before each request to the store, which is where a fault can do the most harm.</summary>
    public Action BeforeRequest { get; set; }

    public void Kill() => IsDead = true;

    public void Freeze(double seconds) => _frozenUntil = Math.Max(_frozenUntil, world.Now + seconds);

    public void After(double seconds, Action action) => world.After(seconds, () =>
    {
        if (IsDead)
            return;
        if (world.Now < _frozenUntil)
            After(_frozenUntil - world.Now + 1e-6, action);
        else
            action();
    });

    public Task DelayAsync(double seconds)
    {
        var done = new TaskCompletionSource();
        After(seconds, done.SetResult);
        return done.Task;
    }
}
