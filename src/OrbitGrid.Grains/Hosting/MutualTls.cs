using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using OrbitGrid.Campaigns.Input;
using Orleans.Connections.Security;

namespace OrbitGrid.Grains.Hosting;

/// <summary>An identity, and the authority that both ends of every silo and gateway connection must come from.</summary>
internal sealed record MutualTls(X509Certificate2 Certificate, X509Certificate2Collection Authorities)
{
    public const string AuthorityFile = "ca.crt", CertificateFile = "tls.crt", KeyFile = "tls.key";

    private const int MaxPemBytes = 1 << 20;

    /// <summary>Reads a folder laid out as a Kubernetes TLS secret.</summary>
    public static MutualTls Load(string folder, Location at)
    {
        var authorities = LoadAuthorities(Path.Join(folder, AuthorityFile), at);
        try
        {
            // Windows cannot serve TLS from the ephemeral key that a PEM file gives.
            using var pem =
                X509Certificate2.CreateFromPem(Read(Path.Join(folder, CertificateFile), at), Read(Path.Join(folder, KeyFile), at));
            var tls = new MutualTls(X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), null), authorities);
            return tls.Accepts(tls.Certificate) ? tls
                : throw at.Error($"{folder}/{CertificateFile} has expired, is not for a silo or client, or does not come from the "
                    + $"{AuthorityFile} beside it. Make new ones with 'orbitgrid certs'.");
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException)
        {
            throw at.Error($"{folder} needs a PEM certificate in {CertificateFile}, and its unencrypted key in {KeyFile}. {error.Message}");
        }
    }

    public static X509Certificate2Collection LoadAuthorities(string path, Location at)
    {
        X509Certificate2Collection authorities = [];
        try
        {
            authorities.ImportFromPem(Read(path, at));
        }
        catch (CryptographicException)
        {
            authorities.Clear();
        }

        return authorities.Count > 0
            ? authorities
            : throw at.Error($"{path} holds no sound PEM certificate. Name the {AuthorityFile} that 'orbitgrid certs' made.");
    }

    /// <summary>These authorities and no others, with no look-up on the network.</summary>
    public static X509ChainPolicy Trusting(X509Certificate2Collection authorities)
    {
        var policy = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            RevocationMode = X509RevocationMode.NoCheck,
            DisableCertificateDownloads = true,
        };
        policy.CustomTrustStore.AddRange(authorities);
        return policy;
    }

    public void Configure(TlsOptions options)
    {
        options.LocalCertificate = Certificate;
        options.ClientCertificateMode = options.RemoteCertificateMode = RemoteCertificateMode.RequireCertificate;

        // Silos come and go at any address, so the authority is checked and the host name is not.
        options.RemoteCertificateValidation = (remote, _, _) => Accepts(remote);
        options.OnAuthenticateAsClient = (_, client) =>
        {
            client.TargetHost = "orbitgrid";
            ((SslClientAuthenticationOptions)client.SslClientAuthenticationOptions).CertificateChainPolicy = Trusting(Authorities);
        };
        options.OnAuthenticateAsServer = (_, server) =>
            ((SslServerAuthenticationOptions)server.SslServerAuthenticationOptions).CertificateChainPolicy = Trusting(Authorities);
    }

    private static string Read(string path, Location at) => TextDecoding.Decode(UserFile.Read(path, MaxPemBytes, at));

    private bool Accepts(X509Certificate2 certificate)
    {
        // Silos and clients may both be TLS clients; the certificate of Redis may not, and so opens no door here.
        using var chain = new X509Chain { ChainPolicy = Trusting(Authorities) };
        chain.ChainPolicy.ApplicationPolicy.Add(Certificates.ClientUse);
        return chain.Build(certificate);
    }
}
