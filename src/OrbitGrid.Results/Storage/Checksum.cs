using System.Security.Cryptography;

namespace OrbitGrid.Results.Storage;

/// <summary>A file's length and SHA-256.</summary>
internal readonly record struct Checksum(long Bytes, string Sha256)
{
    public static Checksum Of(ReadOnlySpan<byte> content) => new(content.Length, Convert.ToHexStringLower(SHA256.HashData(content)));

    /// <summary>Reads the stream from its start, and leaves it there.</summary>
    public static Checksum Of(Stream stream)
    {
        var hash = Convert.ToHexStringLower(SHA256.HashData(stream));
        stream.Position = 0;
        return new(stream.Length, hash);
    }

    /// <summary>Writes a file, and sums it on the way.</summary>
    public static async Task<Checksum> WriteAsync(IResultStore store, string key, Func<Stream, Task> write)
    {
        var checksum = default(Checksum);
        await store.WriteAsync(key, async stream =>
        {
            using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
            await using var summing = new SummingStream(stream, hash);
            await write(summing);
            checksum = new(summing.Length, Convert.ToHexStringLower(hash.GetCurrentHash()));
        });
        return checksum;
    }

    private sealed class SummingStream(Stream target, IncrementalHash hash) : Stream
    {
        private long _written;

        public override bool CanRead => false;

        public override bool CanSeek => false;

        public override bool CanWrite => true;

        public override long Length => _written;

        public override long Position { get => _written; set => throw new NotSupportedException(); }

        public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

        public override void Write(ReadOnlySpan<byte> buffer)
        {
            target.Write(buffer);
            hash.AppendData(buffer);
            _written += buffer.Length;
        }

        public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
        {
            Write(buffer.Span);
            return default;
        }

        public override Task WriteAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
            WriteAsync(buffer.AsMemory(offset, count), cancellationToken).AsTask();

        public override void Flush()
        {
        }

        public override Task FlushAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

        public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

        public override void SetLength(long value) => throw new NotSupportedException();
    }
}
