using System.Runtime.InteropServices;
using OrbitGrid.Numerics.Statistics;
using OrbitGrid.Results.Parts;
using OrbitGrid.Results.Storage;

namespace OrbitGrid.Results.Summaries;

/// <summary>
/// One number for each run, by case and replicate, however the parts were cut. Values that do not fit
/// in a fixed amount of memory are laid out in a temporary file, which the statistics may pass over as often as they need.
/// </summary>
internal sealed class CaseValues : IDisposable
{
    public const int MemoryValues = 4 << 20;

    private const int ChunkValues = 1 << 16;

    private readonly long[] _starts;
    private readonly double[]? _memory;
    private readonly FileStream? _file;
    private readonly int _memoryValues;
    private double[] _buffer = [];

    private CaseValues(long[] lengths, long[] runs, int memoryValues)
    {
        _memoryValues = memoryValues;
        Runs = runs;
        _starts = new long[lengths.Length + 1];
        for (var @case = 0; @case < lengths.Length; @case++)
            _starts[@case + 1] = _starts[@case] + lengths[@case];
        _memory = _starts[^1] <= memoryValues ? new double[_starts[^1]] : null;
        _file = _memory is null ? Spool.TemporaryFile(bufferSize: 0) : null;
    }

    /// <summary>The runs that are done, by case.</summary>
    public long[] Runs { get; }

    /// <summary>A case's values, with NaN for a run that is not done. Valid until the next case is asked for.</summary>
    public Sample this[int @case]
    {
        get
        {
            var length = _starts[@case + 1] - _starts[@case];
            if (_memory is not null)
                return new([_memory.AsMemory((int)_starts[@case], (int)length)]);
            return length <= _memoryValues ? new([Read(_starts[@case], (int)length)]) : new(Chunks(_starts[@case], _starts[@case + 1]));
        }
    }

    /// <summary>Makes room for all the runs that a reader has.</summary>
    public static CaseValues For(PartReader reader, int memoryValues)
    {
        var order = reader.Campaign.Order;
        var lengths = new long[reader.Campaign.Plan.CaseCount];
        foreach (var (_, first, count) in reader.Ranges.SelectMany(order.Blocks))
            lengths[first.Case] = first.Replicate + count;
        var values = new CaseValues(lengths, order.RunsByCase(reader.Ranges), memoryValues);
        try
        {
            values.BlankUnfinished();
            return values;
        }
        catch
        {
            values.Dispose();
            throw;
        }
    }

    /// <summary>Stores the values of consecutive rows. Blocks that follow each other in both orders are written as one.</summary>
    public void Scatter(double[] numbers, IEnumerable<(int Offset, Campaigns.Contract.RunId First, int Count)> blocks)
    {
        var (start, from, to) = (0L, 0, 0);
        foreach (var (_, first, count) in blocks)
        {
            var place = _starts[first.Case] + first.Replicate;
            if (place != start + (to - from))
            {
                Write(start, numbers.AsSpan(from..to));
                (start, from) = (place, to);
            }

            to += count;
        }

        Write(start, numbers.AsSpan(from..to));
    }

    public void Dispose() => _file?.Dispose();

    private void BlankUnfinished()
    {
        double[]? blank = null;
        for (var @case = 0; @case < Runs.Length; @case++)
        {
            var end = _starts[@case + 1];
            for (var start = _starts[@case]; start < end && Runs[@case] < end - _starts[@case]; start += ChunkValues)
                Write(start, (blank ??= [.. Enumerable.Repeat(double.NaN, ChunkValues)])
                    .AsSpan(0, (int)Math.Min(ChunkValues, end - start)));
        }
    }

    private void Write(long start, ReadOnlySpan<double> values)
    {
        if (_memory is not null)
            values.CopyTo(_memory.AsSpan((int)start));
        else
            RandomAccess.Write(_file!.SafeFileHandle, MemoryMarshal.AsBytes(values), start * sizeof(double));
    }

    private ReadOnlyMemory<double> Read(long start, int count)
    {
        if (_buffer.Length < count)
            _buffer = new double[count];
        _file!.Position = start * sizeof(double);
        _file.ReadExactly(MemoryMarshal.AsBytes(_buffer.AsSpan(0, count)));
        return _buffer.AsMemory(0, count);
    }

    private IEnumerable<ReadOnlyMemory<double>> Chunks(long start, long end)
    {
        for (; start < end; start += ChunkValues)
            yield return Read(start, (int)Math.Min(ChunkValues, end - start));
    }
}
