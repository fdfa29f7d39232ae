using System.Collections.Concurrent;

namespace OrbitGrid.Numerics.Statistics;

/// <summary>Remembers a pure function's results, since a million cases ask for the same few root searches.</summary>
internal sealed class Memo<TKey, TValue>(Func<TKey, TValue> compute) where TKey : notnull
{
    private const int MaxRemembered = 100_000;

    private readonly ConcurrentDictionary<TKey, TValue> _known = [];
    private int _added;

    public TValue this[TKey key]
    {
        get
        {
            if (_known.TryGetValue(key, out var value))
                return value;
            if (Interlocked.Increment(ref _added) % MaxRemembered == 0)
                _known.Clear();
            return _known[key] = compute(key);
        }
    }
}
