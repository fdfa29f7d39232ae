using System.Net;
using System.Text.RegularExpressions;
using Amazon.S3;
using Amazon.S3.Model;
using OrbitGrid.Campaigns.Input;

namespace OrbitGrid.Results.Storage;

/// <summary>A result store in S3 or a compatible service. A file is one object; a large one passes through a temporary file.</summary>
internal sealed partial class S3Store : IResultStore
{
    private readonly S3Connection _connection;
    private readonly string _prefix;

    private S3Store(S3Connection connection, string prefix) => (_connection, _prefix) = (connection, prefix);

    public string Location => $"s3://{Bucket}/{_prefix}".TrimEnd('/');

    public int LateWriteSeconds => 20;

    private string Bucket => _connection.Bucket;

    /// <param name="address"><c>s3://bucket</c> or <c>s3://bucket/prefix</c>.</param>
    /// <param name="environment">Looks up the AWS_* variables.</param>
    public static S3Store Open(string address, Func<string, string?> environment)
    {
        var match = Address().Match(address);
        var prefix = match.Groups["prefix"].Value.TrimEnd('/');
        if (!match.Success || (prefix != "" && !StoreKey.IsValid(prefix)))
        {
            throw new InputException($"{Quote.Of(address)} is not an S3 address. Write s3://BUCKET/PREFIX, where the bucket has 3 to 63 "
                + "lower-case letters, digits, dots or hyphens, and the prefix is a relative path or absent.");
        }

        return new S3Store(new S3Connection(match.Groups["bucket"].Value, environment), prefix == "" ? "" : prefix + "/");
    }

    public IResultStore Within(string prefix) => new S3Store(_connection, NameOf(prefix) + "/");

    public Task<Stream?> OpenAsync(string key) => GetAsync(key, range: null);

    public async Task<byte[]?> ReadAsync(string key, long offset, int count)
    {
        await using var stream = await GetAsync(key, new ByteRange(offset, offset + count - 1));
        if (stream is null)
            return null;
        var content = new byte[stream.Length];
        stream.ReadExactly(content);
        return content;
    }

    public async Task WriteAsync(string key, Func<Stream, Task> write)
    {
        var name = NameOf(key);
        await using var content = new Spool();
        await write(content);
        content.Position = 0;
        await _connection.CallAsync($"write {Location}/{key}", (client, watchdog) =>
        {
            // Several compatible servers store the framing of a chunked upload as if it were content.
            var request = new PutObjectRequest { BucketName = Bucket, Key = name, InputStream = content, UseChunkEncoding = false };
            request.StreamTransferProgress += (_, _) => watchdog.Feed();
            return client.PutObjectAsync(request, watchdog.Token);
        });
    }

    /// <remarks>A copy and then a deletion: a crash between the two leaves both names, and repeating the move mends that.</remarks>
    public async Task<bool> MoveAsync(string key, string newKey)
    {
        var (source, target) = (NameOf(key), NameOf(newKey));
        if (source == target)
            return await this.ExistsAsync(key);
        var copied = await _connection.CallAsync($"move {Location}/{key}", async (client, watchdog) =>
        {
            try
            {
                await _connection.CopyAsync(client, source, target, watchdog);
                return true;
            }
            catch (AmazonS3Exception error) when (IsAbsent(error))
            {
                return false;
            }
        });
        if (copied)
            await DeleteAsync(key);
        return copied;
    }

    public async Task DeleteAsync(string key)
    {
        var name = NameOf(key);
        await _connection.CallAsync($"delete {Location}/{key}",
            (client, watchdog) => client.DeleteObjectAsync(Bucket, name, watchdog.Token));
    }

    public async Task<IReadOnlyList<StoredFile>> ListFilesAsync(string folder)
    {
        var request = new ListObjectsV2Request { BucketName = Bucket, Prefix = folder == "" ? _prefix : NameOf(folder) + "/" };
        List<StoredFile> files = [];
        do
        {
            var page = await _connection.CallAsync($"list {Location}",
                (client, watchdog) => client.ListObjectsV2Async(request, watchdog.Token));

            // Web consoles mark a folder with an empty object whose name ends in a slash.
            files.AddRange((page.S3Objects ?? []).Where(item => !item.Key.EndsWith('/'))
                .Select(item => new StoredFile(item.Key[_prefix.Length..], item.Size ?? 0)));
            request.ContinuationToken = page.IsTruncated == true ? page.NextContinuationToken : null;
        }
        while (request.ContinuationToken is not null);

        return [.. files.OrderBy(file => file.Key, StringComparer.Ordinal)];
    }

    private async Task<Stream?> GetAsync(string key, ByteRange? range)
    {
        var request = new GetObjectRequest { BucketName = Bucket, Key = NameOf(key), ByteRange = range };
        var content = new Spool();
        try
        {
            return await FillAsync(content, request, key);
        }
        catch
        {
            await content.DisposeAsync();
            throw;
        }
    }

    private async Task<Stream?> FillAsync(Spool content, GetObjectRequest request, string key)
    {
        return await _connection.CallAsync<Stream?>($"read {Location}/{key}", async (client, watchdog) =>
        {
            try
            {
                using var response = await client.GetObjectAsync(request, watchdog.Token);
                content.SetLength(0);
                var buffer = new byte[Math.Clamp(response.ContentLength, 1 << 10, 1 << 16)];
                for (int count; (count = await response.ResponseStream.ReadAsync(buffer, watchdog.Token)) > 0; watchdog.Feed())
                    content.Write(buffer, 0, count);
                content.Position = 0;
                return content;
            }
            catch (AmazonS3Exception error) when (IsAbsent(error) || error.StatusCode == HttpStatusCode.RequestedRangeNotSatisfiable)
            {
                return IsAbsent(error) ? null : Stream.Null;
            }
        });
    }

    private static bool IsAbsent(AmazonS3Exception error) => error.ErrorCode == "NoSuchKey";

    [GeneratedRegex(@"\A[sS]3://(?<bucket>[a-z0-9][a-z0-9.-]{1,61}[a-z0-9])(/(?<prefix>.*))?\z")]
    private static partial Regex Address();

    private string NameOf(string key) => _prefix + StoreKey.Checked(key);
}
