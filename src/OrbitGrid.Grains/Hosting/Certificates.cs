using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;

namespace OrbitGrid.Grains.Hosting;

/// <summary>Makes a private authority, and from it the identities of silos, clients and Redis.</summary>
internal static class Certificates
{
    public const int ValidYears = 2;

    public static Oid ServerUse => new("1.3.6.1.5.5.7.3.1");

    public static Oid ClientUse => new("1.3.6.1.5.5.7.3.2");

    public static void Create(string folder, IEnumerable<string> redisHosts)
    {
        // A day early, for clocks that disagree.
        var (from, until) = (DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddYears(ValidYears));
        using var authorityKey = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = Request($"OrbitGrid CA {Guid.NewGuid():N}", authorityKey, isAuthority: true);
        using var authority = request.CreateSelfSigned(from, until);
        Write(MutualTls.AuthorityFile, authority.ExportCertificatePem());
        Write("ca.key", authorityKey.ExportPkcs8PrivateKeyPem());
        Issue("silo", ["orbitgrid"], ServerUse, ClientUse);
        Issue("client", ["orbitgrid-client"], ClientUse);
        Issue("redis", ["localhost", "127.0.0.1", "redis", .. redisHosts], ServerUse);

        void Issue(string role, string[] hosts, params Oid[] uses)
        {
            using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
            var (leaf, names, purposes) =
                (Request($"OrbitGrid {role}", key, isAuthority: false), new SubjectAlternativeNameBuilder(), new OidCollection());
            foreach (var host in hosts.Distinct())
            {
                if (IPAddress.TryParse(host, out var address))
                    names.AddIpAddress(address);
                else
                    names.AddDnsName(host);
            }

            foreach (var use in uses)
                purposes.Add(use);
            leaf.CertificateExtensions.Add(names.Build());
            leaf.CertificateExtensions.Add(new X509EnhancedKeyUsageExtension(purposes, critical: false));
            leaf.CertificateExtensions.Add(X509AuthorityKeyIdentifierExtension.CreateFromCertificate(authority, true, false));
            using var certificate = leaf.Create(authority, from, until, [1, .. RandomNumberGenerator.GetBytes(15)]);
            Write($"{role}/{MutualTls.AuthorityFile}", authority.ExportCertificatePem());
            Write($"{role}/{MutualTls.CertificateFile}", certificate.ExportCertificatePem());
            Write($"{role}/{MutualTls.KeyFile}", key.ExportPkcs8PrivateKeyPem());
        }

        void Write(string name, string pem)
        {
            var path = Path.Join(folder, name);
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
            if (name.EndsWith(".key", StringComparison.Ordinal) && !OperatingSystem.IsWindows())
                options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
            using var file = new FileStream(path, options);
            file.Write(Encoding.ASCII.GetBytes(pem + "\n"));
        }
    }

    private static CertificateRequest Request(string name, ECDsa key, bool isAuthority)
    {
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(new X509BasicConstraintsExtension(isAuthority, false, 0, critical: true));
        request.CertificateExtensions.Add(
            new X509KeyUsageExtension(isAuthority ? X509KeyUsageFlags.KeyCertSign : X509KeyUsageFlags.DigitalSignature, true));
        request.CertificateExtensions.Add(new X509SubjectKeyIdentifierExtension(request.PublicKey, critical: false));
        return request;
    }
}
