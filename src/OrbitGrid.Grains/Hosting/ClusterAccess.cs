using System.Net;
using System.Security.Cryptography.X509Certificates;
using OrbitGrid.Campaigns.Input;
using Orleans.Clustering.Redis;
using Orleans.Configuration;
using StackExchange.Redis;

namespace OrbitGrid.Grains.Hosting;

/// <summary>How a silo or a client finds its cluster, and proves who it is.</summary>
/// <param name="Redis">The membership server, as host:port.</param>
internal sealed record ClusterAccess(string Redis, string ClusterId)
{
    /// <summary>Orleans starts its keys in Redis with this.</summary>
    public const string ServiceId = "orbitgrid";

    /// <summary>Null for Redis's default user.</summary>
    public string? RedisUser { get; init; }

    public string? RedisPassword { get; init; }

    /// <summary>When set, Redis is reached by TLS and must have a certificate from one of these authorities.</summary>
    public X509Certificate2Collection? RedisAuthorities { get; init; }

    public MutualTls? Tls { get; init; }

    /// <summary>Whether plain connections may leave this machine.</summary>
    public bool Insecure { get; init; }

    public void RequireProtection(IPAddress address, string what)
    {
        if (Tls is null && !Insecure && !IPAddress.IsLoopback(address))
        {
            throw new InputException(
                $"{what} {address} is not a loopback address, and without TLS anyone who reaches it can use the cluster. " +
                "Give --tls a folder made by 'orbitgrid certs', or accept that with --insecure.");
        }
    }

    public void Configure(ClusterOptions options) => (options.ClusterId, options.ServiceId) = (ClusterId, ServiceId);

    public void Configure(RedisClusteringOptions options) => options.ConfigurationOptions = RedisOptions(abortOnFailure: false);

    public ConfigurationOptions RedisOptions(bool abortOnFailure)
    {
        var endpoint = EndPointCollection.TryParse(Redis.Contains(':') ? Redis : $"{Redis}:6379");
        if (endpoint is null || Redis.IndexOfAny([',', '/', ' ', '@']) >= 0)
            throw new InputException("--cluster needs the address of Redis as HOST:PORT. A password goes in ORBITGRID_REDIS_PASSWORD.");
        var options = new ConfigurationOptions
        {
            EndPoints = { endpoint },
            User = RedisUser,
            Password = RedisPassword,
            Ssl = RedisAuthorities is not null,
            AbortOnConnectFail = abortOnFailure,
            ConnectTimeout = 4000,
            ConnectRetry = 1,
            ReconnectRetryPolicy = new LinearRetry(500),
        };
        if (RedisAuthorities is { } authorities)
        {
            options.SslClientAuthenticationOptions = _ => new()
            {
                TargetHost = endpoint is DnsEndPoint named ? named.Host : ((IPEndPoint)endpoint).Address.ToString(),
                CertificateChainPolicy = MutualTls.Trusting(authorities),
            };
        }

        return options;
    }
}
