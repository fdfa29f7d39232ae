using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using StackExchange.Redis;

namespace OrbitGrid.Grains.Hosting;

/// <summary>Finds out whether Redis can be used, and if not, why.</summary>
internal static class RedisCheck
{
    /// <summary>Waits for a Redis that is only slow.</summary>
    /// <param name="whenSlow">Told what is in the way after each failed try but the last.</param>
    /// <exception cref="IOException">Redis is unreachable, or refuses us.</exception>
    public static async Task CheckRedisAsync(this ClusterAccess access, Action<string> whenSlow, CancellationToken interrupt)
    {
        var clock = Stopwatch.StartNew();
        while (await TryAsync(access).WaitAsync(interrupt) is { } obstacle)
        {
            if (obstacle.Lasts || clock.Elapsed > Obstacle.Patience)
                throw new IOException(obstacle.Text);
            whenSlow(obstacle.Text);
            await Task.Delay(500, interrupt);
        }
    }

    /// <summary>Null unless this error is Redis turning our user away.</summary>
    public static string? RedisRefusal(this ClusterAccess access, Exception error)
    {
        var text = error.ToString();
        var user = access.RedisUser ?? "default";
        if (text.Contains("NOAUTH") || text.Contains("WRONGPASS") || text.Contains("ERR AUTH"))
            return $"Redis at {access.Redis} refused the password of user '{user}'. Check ORBITGRID_REDIS_PASSWORD and --redis-user.";
        return text.Contains("NOPERM")
            ? $"Redis at {access.Redis} denies user '{user}' a command or a key. Grant it '~orbitgrid/* &* +@all -@dangerous'."
            : null;
    }

    private static async Task<Obstacle?> TryAsync(ClusterAccess access)
    {
        var options = access.RedisOptions(abortOnFailure: true);
        try
        {
            await using var redis = await ConnectionMultiplexer.ConnectAsync(options).WaitAsync(TimeSpan.FromSeconds(10));
            await redis.GetDatabase().KeyExistsAsync($"{ClusterAccess.ServiceId}/members/{access.ClusterId}");
            return null;
        }
        catch (Exception error) when (error is RedisException or TimeoutException)
        {
            return access.RedisRefusal(error) is { } refusal ? new(refusal, Lasts: true) : await ExamineAsync(access, options);
        }
    }

    private static async Task<Obstacle> ExamineAsync(ClusterAccess access, ConfigurationOptions options)
    {
        var port = await PortProbe.LookAsync(options.EndPoints[0], options.SslClientAuthenticationOptions?.Invoke(""));
        var redis = $"Redis at {access.Redis}";
        var unreachable = $"The cluster is unreachable: there is no connection to its {redis}";
        return port.State switch
        {
            PortState.Closed => new($"{unreachable} ({port.Detail}). Check --cluster, and that Redis runs.", Lasts: true),
            PortState.Unanswered => new($"{unreachable} (no answer). Check --cluster, and that no firewall hides it."),
            _ when !options.Ssl && port.SpeaksTls => new($"{redis} uses TLS. Give --redis-ca its authority.", Lasts: true),
            PortState.Untrusted => new(
                $"{redis} has a certificate that is not trusted ({port.Detail}). "
                + "Check that it has this host name and comes from --redis-ca.", Lasts: true),
            PortState.Rejecting => new($"{redis} hangs up after the TLS handshake. Set its tls-auth-clients to no.", Lasts: true),
            PortState.NotTls or PortState.Silent when options.Ssl && await AnswersPlainlyAsync(options.EndPoints[0]) =>
                new($"{redis} does not use TLS. Leave out --redis-ca.", Lasts: true),
            PortState.NotTls => new($"{redis} takes connections but does not answer as Redis does. Check the port in --cluster."),
            _ => new($"{redis} takes connections but is slow to answer. It or this machine may be overloaded, or frozen."),
        };
    }

    // A plain Redis takes a TLS greeting for the start of a line, and waits for its end as a frozen one would.
    private static async Task<bool> AnswersPlainlyAsync(EndPoint endpoint)
    {
        using var socket = new Socket(SocketType.Stream, ProtocolType.Tcp);
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(2));
        try
        {
            var reply = new byte[1];
            await socket.ConnectAsync(endpoint, patience.Token);
            await socket.SendAsync("PING\r\n"u8.ToArray(), patience.Token);
            await socket.ReceiveAsync(reply, patience.Token);
            return (char)reply[0] is '+' or '-';
        }
        catch (Exception error) when (error is SocketException or OperationCanceledException)
        {
            return false;
        }
    }
}
