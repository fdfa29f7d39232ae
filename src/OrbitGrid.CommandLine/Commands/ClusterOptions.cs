using System.CommandLine;
using OrbitGrid.Campaigns.Input;
using OrbitGrid.Grains.Hosting;

namespace OrbitGrid.CommandLine.Commands;

/// <summary>The options that lead to a cluster. Each can also be set in the environment.</summary>
internal sealed class ClusterOptions
{
    private readonly Option<string> _cluster = new("--cluster")
    {
        Description = "The cluster's Redis server. Its password is ORBITGRID_REDIS_PASSWORD.",
        HelpName = "HOST:PORT",
    };
    private readonly Option<string> _id = new("--cluster-id")
    {
        Description = "Tells apart clusters that share a Redis. Default: orbitgrid.",
        HelpName = "NAME",
    };
    private readonly Option<string> _tls = new("--tls")
    {
        Description = "Use mutual TLS, with this folder's ca.crt, tls.crt and tls.key.",
        HelpName = "DIR",
    };
    private readonly Option<string> _redisAuthority = new("--redis-ca")
    {
        Description = "Use TLS to Redis, trusting this authority.",
        HelpName = "FILE",
    };
    private readonly Option<string> _redisUser = new("--redis-user")
    {
        Description = "The user name for Redis. Default: its default user.",
        HelpName = "NAME",
    };
    private readonly Option<bool> _insecure = new("--insecure") { Description = "Allow connections between machines without TLS." };

    public ClusterOptions(Command command)
    {
        foreach (var option in new Option[] { _cluster, _id, _tls, _redisAuthority, _redisUser, _insecure })
            command.Add(option);
    }

    /// <summary>Null if no cluster is named.</summary>
    public ClusterAccess? Read(ParseResult parsed)
    {
        if (parsed.Text(_cluster) is not { } redis)
        {
            parsed.Refuse("needs --cluster", _id, _tls, _redisAuthority, _redisUser, _insecure);
            return null;
        }

        return new ClusterAccess(redis, parsed.Text(_id) ?? "orbitgrid")
        {
            RedisUser = parsed.Text(_redisUser),
            RedisPassword = Environment.GetEnvironmentVariable("ORBITGRID_REDIS_PASSWORD") is { Length: > 0 } password ? password : null,
            RedisAuthorities = parsed.Text(_redisAuthority) is { } file
                ? MutualTls.LoadAuthorities(file, new Location("--redis-ca"))
                : null,
            Tls = parsed.Text(_tls) is { } folder ? MutualTls.Load(folder, new Location("--tls")) : null,
            Insecure = parsed.Flag(_insecure),
        };
    }

    /// <summary>Whether the cluster was named on the command line, and not just in the environment.</summary>
    public bool IsTyped(ParseResult parsed) => parsed.GetValue(_cluster) is not null;

    public ClusterAccess Require(ParseResult parsed) =>
        Read(parsed) ?? throw new InputException("This command needs --cluster HOST:PORT, the address of the cluster's Redis.");
}
