namespace OrbitGrid.Results.Columns;

/// <summary>A Parquet file of which only the opening mark, the tail and one other stretch are at hand, so that no read waits.</summary>
internal sealed class SparseStream(long length, byte[] tail) : Stream
{
    private long _from;
    private byte[] _loaded = "PAR1"u8.ToArray();

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length => length;

    public override long Position { get; set; }

    public void Load(long from, byte[] content)
    {
        _from = from;
        _loaded = content;
    }

    public override int Read(Span<byte> buffer)
    {
        var rest = Position >= _from && Position < _from + _loaded.Length ? _loaded.AsSpan((int)(Position - _from))
            : Position >= length - tail.Length && Position < length ? tail.AsSpan((int)(Position - length + tail.Length))
            : [];
        var count = Math.Min(rest.Length, buffer.Length);
        rest[..count].CopyTo(buffer);
        Position += count;
        return count;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) => new(Read(buffer.Span));

    public override Task<int> ReadAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
        Task.FromResult(Read(buffer, offset, count));

    public override long Seek(long offset, SeekOrigin origin) =>
        Position = offset + origin switch { SeekOrigin.Begin => 0, SeekOrigin.Current => Position, _ => length };

    public override void Flush()
    {
    }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
