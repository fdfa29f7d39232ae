using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using OrbitGrid.Campaigns.Input;
using Orleans.Connections.Security;

namespace OrbitGrid.Grains.Hosting;

/// <summary>An identity, and the authority that both ends of every silo and gateway connection must come from.</summary>
/// <param name="Identity">Our certificate, with the intermediate ones that lead from it to an authority.</param>
internal sealed record MutualTls(SslStreamCertificateContext Identity, X509Certificate2Collection Authorities)
{
    public const string AuthorityFile = "ca.crt", CertificateFile = "tls.crt", KeyFile = "tls.key";

    private const int MaxPemBytes = 1 << 20;

    /// <summary>Reads a folder laid out as a Kubernetes TLS secret.</summary>
    public static MutualTls Load(string folder, Location at)
    {
        var authorities = LoadAuthorities(Path.Join(folder, AuthorityFile), at);
        try
        {
            var text = Read(Path.Join(folder, CertificateFile), at);
            X509Certificate2Collection intermediates = [];
            intermediates.ImportFromPem(text);
            using var pem = X509Certificate2.CreateFromPem(text, Read(Path.Join(folder, KeyFile), at));

            // Windows cannot serve TLS from the ephemeral key that a PEM file gives.
            var leaf = X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), null);
            intermediates.AddRange(authorities);
            if (Fault(leaf, intermediates, authorities, Certificates.ClientUse) is { } fault)
            {
                throw at.Error($"{folder}/{CertificateFile} is refused: {fault}. It must be in date, allow client authentication, and be "
                    + $"followed by any intermediate certificates up to a root in {AuthorityFile}. 'orbitgrid certs' makes new ones.");
            }

            return new MutualTls(SslStreamCertificateContext.Create(leaf, intermediates, offline: true), authorities);
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException)
        {
            throw at.Error($"{folder} needs a PEM certificate first in {CertificateFile}, and its unencrypted key in {KeyFile}. "
                + error.Message);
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

    /// <summary>What is wrong with a chain that has been built, or null.</summary>
    public static string? Complaints(X509Chain? chain) => chain is { ChainStatus: [_, ..] faults }
        ? string.Join(", ", faults.Select(fault => fault.StatusInformation.Trim().TrimEnd('.')).Distinct())
        : null;

    public void RequireServerUse()
    {
        if (Fault(Identity.TargetCertificate, [.. Identity.IntermediateCertificates], Authorities, Certificates.ServerUse) is not null)
            throw new InputException("--tls: this certificate does not allow server authentication, as a silo's must. Use a silo's.");
    }

    public void Configure(TlsOptions options)
    {
        options.LocalCertificate = Identity.TargetCertificate;
        options.ClientCertificateMode = options.RemoteCertificateMode = RemoteCertificateMode.RequireCertificate;

        // Silos come and go at any address, so the authority is checked and the host name is not.
        options.RemoteCertificateValidation = (remote, sent, _) => Accepts(remote, sent);
        options.OnAuthenticateAsClient = (_, client) => AsClient((SslClientAuthenticationOptions)client.SslClientAuthenticationOptions);
        options.OnAuthenticateAsServer = (_, server) => AsServer((SslServerAuthenticationOptions)server.SslServerAuthenticationOptions);
    }

    /// <summary>For a connection to a silo that Orleans does not make.</summary>
    public SslClientAuthenticationOptions ClientOptions()
    {
        var options = new SslClientAuthenticationOptions
        {
            RemoteCertificateValidationCallback = (_, remote, sent, _) => remote is X509Certificate2 leaf && Accepts(leaf, sent),
        };
        AsClient(options);
        return options;
    }

    private static string Read(string path, Location at) => TextDecoding.Decode(UserFile.Read(path, MaxPemBytes, at));

    private static string? Fault(
        X509Certificate2 leaf, X509Certificate2Collection intermediates, X509Certificate2Collection authorities, Oid use)
    {
        using var chain = new X509Chain { ChainPolicy = Trusting(authorities) };
        chain.ChainPolicy.ExtraStore.AddRange(intermediates);
        chain.ChainPolicy.ApplicationPolicy.Add(use);
        return chain.Build(leaf) ? null : Complaints(chain) ?? "it leads to no authority";
    }

    // Orleans offers the certificate alone, without its intermediates.
    private void AsClient(SslClientAuthenticationOptions options)
    {
        options.TargetHost = "orbitgrid";
        options.ClientCertificates = null;
        options.LocalCertificateSelectionCallback = null;
        options.ClientCertificateContext = Identity;
        options.CertificateChainPolicy = Trusting(Authorities);
    }

    private void AsServer(SslServerAuthenticationOptions options)
    {
        options.ServerCertificate = null;
        options.ServerCertificateSelectionCallback = null;
        options.ServerCertificateContext = Identity;
        options.CertificateChainPolicy = Trusting(Authorities);
    }

    // Silos and clients may both be TLS clients; the certificate of Redis may not, and so opens no door here.
    private bool Accepts(X509Certificate2 remote, X509Chain? sent) =>
        Fault(remote, sent?.ChainPolicy.ExtraStore ?? [], Authorities, Certificates.ClientUse) is null;
}
