using System.Net;
using Amazon.Runtime;
using Amazon.S3;
using Amazon.S3.Model;

namespace OrbitGrid.Results.Storage;

/// <summary>The SDK's client, made to bear with the ways in which Google Cloud Storage differs from S3.</summary>
internal sealed class CompatibleS3Client(AWSCredentials credentials, AmazonS3Config config) : AmazonS3Client(credentials, config)
{
    private const int ThrottledTries = 5;

    public override Task<PutObjectResponse> PutObjectAsync(PutObjectRequest request, CancellationToken cancellationToken = default)
    {
        // The SDK wraps the stream and would close it, and a second try needs it as it was.
        var content = request.InputStream;
        var start = content.Position;
        request.AutoCloseStream = false;
        return ChangeAsync(() =>
        {
            content.Position = start;
            request.InputStream = content;
            return base.PutObjectAsync(request, cancellationToken);
        }, cancellationToken);
    }

    public override Task<CopyObjectResponse> CopyObjectAsync(CopyObjectRequest request, CancellationToken cancellationToken = default) =>
        ChangeAsync(() => base.CopyObjectAsync(request, cancellationToken), cancellationToken);

    public override async Task<DeleteObjectResponse> DeleteObjectAsync(
        DeleteObjectRequest request, CancellationToken cancellationToken = default)
    {
        try
        {
            return await ChangeAsync(() => base.DeleteObjectAsync(request, cancellationToken), cancellationToken);
        }
        catch (AmazonS3Exception error) when (error.ErrorCode == "NoSuchKey")
        {
            // S3 answers 204 here, and Google 404.
            return new DeleteObjectResponse();
        }
    }

    // Google allows one change a second to each name, and the SDK's own retries may all fall within that second.
    private static async Task<T> ChangeAsync<T>(Func<Task<T>> change, CancellationToken cancellation)
    {
        for (var tries = 1; ; tries++)
        {
            try
            {
                return await change();
            }
            catch (AmazonS3Exception error) when (error.StatusCode == HttpStatusCode.TooManyRequests && tries < ThrottledTries)
            {
                await Task.Delay(Random.Shared.Next(1000, 2000), cancellation);
            }
        }
    }
}
