using System.Collections.Concurrent;
using System.Diagnostics;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace OrbitGrid.Benchmarks;

/// <summary>An S3 bucket in memory on loopback that answers after 20 ms, and costs little enough not to be what is measured.</summary>
internal sealed class DistantS3 : IDisposable
{
    private const string Bucket = "/bucket";

    private readonly WebApplication _server;
    private long _bytesRead;

    public DistantS3()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrel(kestrel =>
        {
            kestrel.Listen(System.Net.IPAddress.Loopback, 0);
            kestrel.Limits.MaxRequestBodySize = null;
        });
        _server = builder.Build();
        _server.Run(AnswerAsync);
        _server.StartAsync().Wait();
    }

    public ConcurrentDictionary<string, byte[]> Objects { get; } = [];

    /// <summary>When each key was put in place by a copy, by <see cref="Stopwatch.GetTimestamp"/>.</summary>
    public ConcurrentDictionary<string, long> Copied { get; } = [];

    /// <summary>Of the files in <c>runs/</c>.</summary>
    public long BytesRead { get => _bytesRead; set => _bytesRead = value; }

    public Dictionary<string, string> Environment => new()
    {
        ["AWS_ENDPOINT_URL"] = _server.Urls.Single(),
        ["AWS_ACCESS_KEY_ID"] = "key",
        ["AWS_SECRET_ACCESS_KEY"] = "secret",
        ["AWS_EC2_METADATA_DISABLED"] = "true",
    };

    public void Dispose() => _server.DisposeAsync().AsTask().Wait();

    private async Task AnswerAsync(HttpContext http)
    {
        await Task.Delay(20);
        var (request, response) = (http.Request, http.Response);
        var key = request.Path.Value[Bucket.Length..].TrimStart('/');
        var source = request.Headers["x-amz-copy-source"].FirstOrDefault() is { } named
            ? Uri.UnescapeDataString(named).TrimStart('/')[Bucket.Length..]
            : null;
        if (key == "")
        {
            await response.WriteAsync(Listing(request.Query["prefix"], request.Query["continuation-token"]));
        }
        else if (request.Method == "DELETE")
        {
            Objects.TryRemove(key, out _);
            response.StatusCode = 204;
        }
        else if (request.Method == "PUT" && source is null)
        {
            var body = new byte[request.ContentLength ?? 0];
            await request.Body.ReadExactlyAsync(body);
            Objects[key] = body;
        }
        else if (!Objects.TryGetValue(source ?? key, out var content))
        {
            response.StatusCode = 404;
            await response.WriteAsync("<Error><Code>NoSuchKey</Code></Error>");
        }
        else if (source is not null)
        {
            Objects[key] = content;
            Copied[key] = Stopwatch.GetTimestamp();
            await response.WriteAsync("<CopyObjectResult></CopyObjectResult>");
        }
        else
        {
            var range = request.GetTypedHeaders().Range?.Ranges.Single();
            var piece = content.AsMemory((int)(range?.From ?? 0)..(int)Math.Min(content.Length, range?.To + 1 ?? content.Length));
            Interlocked.Add(ref _bytesRead, key.Contains("/runs/") ? piece.Length : 0);
            response.StatusCode = range is null ? 200 : 206;
            response.ContentLength = piece.Length;
            await response.Body.WriteAsync(piece);
        }
    }

    private string Listing(string prefix, string after)
    {
        var page =
            Objects.Where(item => item.Key.StartsWith(prefix, StringComparison.Ordinal) && string.CompareOrdinal(item.Key, after) > 0)
            .OrderBy(item => item.Key, StringComparer.Ordinal).Take(1000).ToList();
        var more = page.Count < 1000 ? "" : $"<IsTruncated>true</IsTruncated><NextContinuationToken>{page[^1].Key}</NextContinuationToken>";
        return $"<ListBucketResult>{more}"
            + string.Concat(page.Select(item => $"<Contents><Key>{item.Key}</Key><Size>{item.Value.Length}</Size></Contents>"))
            + "</ListBucketResult>";
    }
}
