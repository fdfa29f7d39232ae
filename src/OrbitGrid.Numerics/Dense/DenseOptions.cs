using System.Runtime.ExceptionServices;

namespace OrbitGrid.Numerics.Dense;

/// <summary>How a dense kernel may use the machine. Neither lanes nor threads change a bit of its result.</summary>
internal readonly record struct DenseOptions(int LaneCount, int Threads = 1, CancellationToken Cancellation = default)
{
    /// <summary>
    /// Cuts a length into bands, and works them from the last to the first, on this thread and on some made for the purpose.
    /// </summary>
    public void ForBands(int length, int band, Action<int, int, DenseOptions> work)
    {
        var (left, single) = ((length + band - 1) / band, this with { Threads = 1 });
        ExceptionDispatchInfo? failure = null;
        var helpers = Enumerable.Range(0, Math.Max(0, Math.Min(Threads, left) - 1))
            .Select(_ => new Thread(Work) { IsBackground = true }).ToList();
        helpers.ForEach(helper => helper.Start());
        Work();
        helpers.ForEach(helper => helper.Join());
        failure?.Throw();

        void Work()
        {
            try
            {
                for (int index; (index = Interlocked.Decrement(ref left)) >= 0;)
                    work(index * band, Math.Min(band, length - index * band), single);
            }
            catch (Exception error)
            {
                failure = ExceptionDispatchInfo.Capture(error);
            }
        }
    }
}
