using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;

namespace OrbitGrid.Grains.Hosting;

internal enum PortState
{
    /// <summary>Nothing listens there, or the name or the route is unknown.</summary>
    Closed,

    /// <summary>The connection is neither accepted nor refused.</summary>
    Unanswered,

    /// <summary>The connection is accepted, and a TLS greeting gets no reply.</summary>
    Silent,
    NotTls,

    /// <summary>Its certificate fails our check.</summary>
    Untrusted,

    /// <summary>It hangs up on our certificate, or on our having none.</summary>
    Rejecting,
    Accepting,
}

/// <summary>
/// A look at a port that has failed us. Orleans and the Redis client report a slow peer and a refusing one alike, and only the
/// first is worth waiting for.
/// </summary>
/// <param name="Detail">The system's words for a closed port or an untrusted certificate.</param>
internal sealed record PortProbe(PortState State, string Detail = "")
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(4);

    public bool SpeaksTls => State is PortState.Untrusted or PortState.Rejecting or PortState.Accepting;

    /// <param name="tls">What we would connect with; null to learn only whether the port speaks TLS.</param>
    public static async Task<PortProbe> LookAsync(EndPoint endpoint, SslClientAuthenticationOptions? tls)
    {
        using var socket = new Socket(SocketType.Stream, ProtocolType.Tcp);
        try
        {
            using var patience = new CancellationTokenSource(Patience);
            await socket.ConnectAsync(endpoint, patience.Token);
        }
        catch (SocketException error)
        {
            return new(PortState.Closed, error.Message);
        }
        catch (OperationCanceledException)
        {
            return new(PortState.Unanswered);
        }

        await using var stream = new SslStream(new NetworkStream(socket));
        return await GreetAsync(stream, tls ?? new() { TargetHost = "orbitgrid", CertificateChainPolicy = MutualTls.Trusting([]) });
    }

    private static async Task<PortProbe> GreetAsync(SslStream stream, SslClientAuthenticationOptions tls)
    {
        // What the port is, should it hang up now.
        var seen = new PortProbe(PortState.NotTls);
        var accepts = tls.RemoteCertificateValidationCallback ?? ((_, _, _, errors) => errors == SslPolicyErrors.None);
        tls.RemoteCertificateValidationCallback = (sender, certificate, chain, errors) =>
        {
            var trusted = accepts(sender, certificate, chain, errors);
            seen = trusted ? new(PortState.Rejecting) : new(PortState.Untrusted, MutualTls.Complaints(chain) ?? "it names another host");
            return trusted;
        };
        using var patience = new CancellationTokenSource(Patience);
        try
        {
            await stream.AuthenticateAsClientAsync(tls, patience.Token);

            // In TLS 1.3 the server judges our certificate after our side of the handshake is over.
            return await stream.ReadAsync(new byte[1], patience.Token) == 0 ? seen : new(PortState.Accepting);
        }
        catch (OperationCanceledException)
        {
            return new(stream.IsAuthenticated ? PortState.Accepting : PortState.Silent);
        }
        catch (Exception error) when (error is IOException or AuthenticationException)
        {
            return seen;
        }
    }
}
