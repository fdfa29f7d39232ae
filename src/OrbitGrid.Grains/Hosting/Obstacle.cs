using System.Net;

namespace OrbitGrid.Grains.Hosting;

/// <summary>What was seen to stand between us and a server, with its cure.</summary>
/// <param name="Lasts">Whether waiting is of no use.</param>
internal sealed record Obstacle(string Text, bool Lasts = false)
{
    /// <summary>How long a server that is only slow is waited for.</summary>
    public static TimeSpan Patience { get; } = TimeSpan.FromSeconds(60);

    public static async Task<Obstacle> AtGatewayAsync(IPEndPoint gateway, MutualTls? tls)
    {
        var port = await PortProbe.LookAsync(gateway, tls?.ClientOptions());
        var silo = $"The silo at {gateway}";
        return port.State switch
        {
            PortState.Closed => new($"{silo} takes no connection ({port.Detail}). Check that it runs, and its --address."),
            PortState.Unanswered => new($"{silo} does not answer. Check that it runs, and that no firewall hides its gateway port."),
            _ when tls is null && port.SpeaksTls =>
                new($"{silo} uses TLS, and refused this client. Give --tls a client certificate.", Lasts: true),
            PortState.NotTls when tls is not null =>
                new($"{silo} does not use TLS. Give it --tls, or leave that out here.", Lasts: true),
            PortState.Untrusted =>
                new($"{silo} has a certificate that --tls does not trust ({port.Detail}). Use the silos' authority.", Lasts: true),
            PortState.Rejecting =>
                new($"{silo} refused this client's certificate. Give --tls one from the silos' authority.", Lasts: true),
            _ => new($"{silo} takes connections but is slow to answer. It or this machine may be overloaded, or frozen."),
        };
    }
}
