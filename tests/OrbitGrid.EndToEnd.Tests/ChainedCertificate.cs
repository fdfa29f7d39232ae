using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace OrbitGrid.EndToEnd.Tests;

/// <summary>Identities as a company's authority issues them: not by the root, but by an intermediate below it.</summary>
internal static class ChainedCertificate
{
    /// <summary>Issues one of the identities of 'orbitgrid certs' again, from a new intermediate that follows it in its file.</summary>
    public static void Replace(string folder, string role)
    {
        using var root = X509Certificate2.CreateFromPemFile($"{folder}/ca.crt", $"{folder}/ca.key");
        using var old = X509Certificate2.CreateFromPemFile($"{folder}/{role}/tls.crt", $"{folder}/{role}/tls.key");
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN=Issuer of {role}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        using var intermediate = request.Create(root, root.NotBefore, root.NotAfter, [1]);
        using var issuer = intermediate.CopyWithPrivateKey(key);

        request = new CertificateRequest(old.SubjectName, old.PublicKey, HashAlgorithmName.SHA256);
        foreach (var extension in old.Extensions.Where(extension => extension is not X509AuthorityKeyIdentifierExtension))
            request.CertificateExtensions.Add(extension);
        using var leaf = request.Create(issuer.SubjectName, X509SignatureGenerator.CreateForECDsa(key), root.NotBefore, root.NotAfter, [2]);
        File.WriteAllLines($"{folder}/{role}/tls.crt", [leaf.ExportCertificatePem(), intermediate.ExportCertificatePem()]);
    }
}
