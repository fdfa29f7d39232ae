namespace OrbitGrid.Campaigns.Contract;

/// <summary>A shared value large enough that the cache should know its size.</summary>
internal interface ISized
{
    long Bytes { get; }
}

/// <summary>Computes each value on one thread while the others wait for it, and forgets the least recently used.</summary>
internal sealed class SharedCache(long budgetBytes = 96 << 20)
{
    private const long DefaultBytes = 32 << 10;

    // The handful of values that one run needs must not evict each other, however large they are.
    private const int AlwaysKept = 6;

    private readonly Dictionary<Identity, LinkedListNode<Entry>> _entries = [];
    private readonly LinkedList<Entry> _byLastUse = [];
    private long _bytes;

    public TValue Get<TKey, TValue>(TKey key, Func<TKey, TValue> compute, CancellationToken cancellation) where TKey : notnull
        where TValue : class
    {
        var entry = Touch(new(typeof(TValue), FunctionIdentity.Of(compute), key));
        if (entry.Value is TValue ready)
            return ready;
        while (!entry.Gate.TryEnter(millisecondsTimeout: 100))
            cancellation.ThrowIfCancellationRequested();
        try
        {
            if (entry.Value is null)
                Keep(entry, compute(key));
            return (TValue)entry.Value!;
        }
        finally
        {
            entry.Gate.Exit();
        }
    }

    private Entry Touch(Identity key)
    {
        lock (_entries)
        {
            if (_entries.TryGetValue(key, out var node))
            {
                _byLastUse.Remove(node);
            }
            else
            {
                _entries[key] = node = new(new Entry(key));
                _bytes += node.Value.Bytes;
            }

            _byLastUse.AddLast(node);
            while (_bytes > budgetBytes && _entries.Count > AlwaysKept)
            {
                var oldest = _byLastUse.First!.Value;
                _byLastUse.RemoveFirst();
                _entries.Remove(oldest.Key);
                _bytes -= oldest.Bytes;
            }

            return node.Value;
        }
    }

    private void Keep(Entry entry, object value)
    {
        lock (_entries)
        {
            entry.Value = value;
            if (value is ISized sized && _entries.TryGetValue(entry.Key, out var node) && node.Value == entry)
            {
                _bytes += sized.Bytes;
                entry.Bytes += sized.Bytes;
            }
        }
    }

    /// <summary>A value is shared only between calls of the same function with equal keys.</summary>
    private readonly record struct Identity(Type Result, FunctionIdentity Function, object Key);

    private sealed class Entry(Identity key)
    {
        public volatile object? Value;

        public Identity Key { get; } = key;

        public Lock Gate { get; } = new();

        public long Bytes { get; set; } = DefaultBytes;
    }
}
