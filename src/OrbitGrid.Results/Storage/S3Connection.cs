using System.Net;
using Amazon;
using Amazon.Runtime;
using Amazon.Runtime.Credentials;
using Amazon.S3;
using OrbitGrid.Campaigns.Input;

namespace OrbitGrid.Results.Storage;

/// <summary>The client for one bucket, set up from the AWS_* variables. Each fault becomes an <see cref="IOException"/>.</summary>
internal sealed class S3Connection
{
    private const int PatienceSeconds = 12;

    private readonly Lazy<AWSCredentials> _credentials;
    private readonly Lazy<AmazonS3Client> _client;
    private readonly string? _endpoint;

    public S3Connection(string bucket, Func<string, string?> environment)
    {
        string? Variable(string name) => environment(name)?.Trim() is { Length: > 0 } value ? value : null;

        Bucket = bucket;
        var endpointName = Variable("AWS_ENDPOINT_URL_S3") is null ? "AWS_ENDPOINT_URL" : "AWS_ENDPOINT_URL_S3";
        _endpoint = Variable(endpointName);
        if (_endpoint is not null && !(Uri.TryCreate(_endpoint, UriKind.Absolute, out var url) && url.Scheme is "http" or "https"))
            throw new InputException($"{endpointName} is {Quote.Of(_endpoint)}, which is not a URL. Write it as https://HOST:PORT.");

        var region = Variable("AWS_REGION") ?? Variable("AWS_DEFAULT_REGION");
        var keys = (Variable("AWS_ACCESS_KEY_ID"), Variable("AWS_SECRET_ACCESS_KEY"), Variable("AWS_SESSION_TOKEN"));
        AWSCredentials? credentials = keys switch
        {
            (null, null, _) => null,
            ({ } id, { } secret, null) => new BasicAWSCredentials(id, secret),
            ({ } id, { } secret, { } token) => new SessionAWSCredentials(id, secret, token),
            _ => throw new InputException("Only one of AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY is set. Set both or neither."),
        };

        // Without keys, the SDK looks for a web identity, a profile, or the role of the container or the machine.
        _credentials = new(
            () => credentials ?? DefaultAWSCredentialsIdentityResolver.GetCredentials(), LazyThreadSafetyMode.PublicationOnly);
        _client = new(() => Connect(_credentials.Value, Configure(region)), LazyThreadSafetyMode.PublicationOnly);
    }

    public string Bucket { get; }

    private string Service => _endpoint ?? "Amazon S3";

    /// <param name="action">Completes "Cannot ..." in a message.</param>
    /// <param name="call">One request, which feeds the watchdog while its bytes move.</param>
    public async Task<T> CallAsync<T>(string action, Func<AmazonS3Client, Watchdog, Task<T>> call)
    {
        await SignInAsync(action);
        using var watchdog = new Watchdog();
        try
        {
            return await call(_client.Value, watchdog);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // The SDK's faults share no base class: it lets through those of HTTP, sockets, XML and its credential sources.
            throw new IOException($"Cannot {action}: {Explain(error)}", error);
        }
    }

    /// <summary>A copy shows no progress, so one that takes long is given time by its size, provided that the service answers.</summary>
    public async Task CopyAsync(AmazonS3Client client, string source, string target, Watchdog watchdog)
    {
        const double SlowestBytesPerSecond = 1e6;
        var copy = client.CopyObjectAsync(Bucket, source, Bucket, target, watchdog.Token);
        await ((Task)copy).WaitAsync(TimeSpan.FromSeconds(PatienceSeconds / 3)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!copy.IsCompleted)
        {
            var size = client.GetObjectMetadataAsync(Bucket, source, watchdog.Token);
            await Task.WhenAny(copy, size);
            if (size.IsCompletedSuccessfully)
                watchdog.Feed(extraSeconds: (await size).ContentLength / SlowestBytesPerSecond);
        }

        await copy;
    }

    // The service's own words, which the SDK wraps in vaguer ones.
    private static string Reason(Exception error) => error is AmazonServiceException { StatusCode: not 0 } || error.InnerException is null
        ? error.Message.Split('\n')[0].Trim().TrimEnd('.', ':')
        : Reason(error.InnerException);

    private static CompatibleS3Client Connect(AWSCredentials credentials, AmazonS3Config config)
    {
        var client = new CompatibleS3Client(credentials, config);

        // The SDK escapes the slashes in a copy's source, which not every server undoes. S3 documents them plain.
        client.BeforeRequestEvent += (_, call) =>
        {
            const string CopySource = "x-amz-copy-source";
            if (call is WebServiceRequestEventArgs { Headers: var headers } && headers.TryGetValue(CopySource, out var source))
                headers[CopySource] = source.Replace("%2F", "/", StringComparison.Ordinal);
        };
        return client;
    }

    // Apart from the request, so that S3 is not blamed for a fault of STS or SSO. The SDK keeps credentials until they near their end.
    private async Task SignInAsync(string action)
    {
        try
        {
            await _credentials.Value.GetCredentialsAsync().WaitAsync(TimeSpan.FromSeconds(5 * PatienceSeconds));
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            var cure = (_credentials.IsValueCreated ? _credentials.Value : null) switch
            {
                AssumeRoleWithWebIdentityCredentials => "Check AWS_ROLE_ARN, AWS_WEB_IDENTITY_TOKEN_FILE and the role's trust policy.",
                AssumeRoleAWSCredentials => "Check the profile's role_arn, its source, and the role's trust policy.",
                SSOAWSCredentials => "Sign in again with 'aws sso login'.",
                _ => "Set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, or AWS_PROFILE, or give this machine or pod a role.",
            };
            throw new IOException($"Cannot {action}: no AWS credentials were obtained ({Reason(error)}). {cure}", error);
        }
    }

    private AmazonS3Config Configure(string? region)
    {
        var config = new AmazonS3Config
        {
            MaxErrorRetry = 2,
            ConnectTimeout = TimeSpan.FromSeconds(5),

            // Many compatible servers mishandle the trailing checksums that the SDK sends by default.
            RequestChecksumCalculation = RequestChecksumCalculation.WHEN_REQUIRED,
            ResponseChecksumValidation = ResponseChecksumValidation.WHEN_REQUIRED,
        };
        if (_endpoint is not null)
            (config.ServiceURL, config.ForcePathStyle, config.AuthenticationRegion) = (_endpoint, true, region ?? "us-east-1");
        else if (region is not null)
            config.RegionEndpoint = RegionEndpoint.GetBySystemName(region);
        return config;
    }

    private string Explain(Exception error) => error switch
    {
        AmazonServiceException { ErrorCode: "NoSuchBucket" } => $"{Service} has no bucket '{Bucket}'. Create it, or correct the address.",
        AmazonServiceException { ErrorCode: "PermanentRedirect" or "AuthorizationHeaderMalformed" } =>
            $"the bucket is in another region. Set AWS_REGION to it. {Service} said: {error.Message}",
        AmazonServiceException { ErrorCode: "RequestTimeTooSkewed" } =>
            $"this machine's clock is far from that of {Service}. Set the clock.",
        AmazonServiceException { StatusCode: HttpStatusCode.Forbidden or HttpStatusCode.Unauthorized }
            or AmazonServiceException { ErrorCode: "ExpiredToken" } =>
            $"{Service} refused the credentials ({((AmazonServiceException)error).ErrorCode}). Check the keys, profile or role "
            + $"in use, and that it may list, get, put and delete objects in '{Bucket}'.",
        AmazonServiceException { StatusCode: not 0 } answer =>
            $"{Service} answered {(int)answer.StatusCode} {answer.ErrorCode}. "
            + $"Check that it is a working S3 service, and try again. {error.Message}",
        OperationCanceledException or TimeoutException => $"{Service} did not answer in time. Check AWS_ENDPOINT_URL and the network.",
        AmazonClientException =>
            $"AWS settings are missing. Set AWS_REGION, or a profile with a region. {error.Message}",
        _ => $"the exchange with {Service} failed ({error.GetBaseException().Message}). Check AWS_ENDPOINT_URL and the network.",
    };

    /// <summary>Cancels a request that has stalled, however long a moving one takes.</summary>
    internal sealed class Watchdog : IDisposable
    {
        private readonly CancellationTokenSource _source = new(TimeSpan.FromSeconds(PatienceSeconds));

        public CancellationToken Token => _source.Token;

        public void Feed(double extraSeconds = 0) => _source.CancelAfter(TimeSpan.FromSeconds(PatienceSeconds + extraSeconds));

        public void Dispose() => _source.Dispose();
    }
}
