using System.CommandLine;
using OrbitGrid.Campaigns.Input;
using OrbitGrid.Grains.Hosting;
using OrbitGrid.Results.Storage;

namespace OrbitGrid.CommandLine.Commands;

internal sealed class CertsCommand : Command
{
    public CertsCommand() : base("certs", "Make the certificates of a cluster: an authority, and identities for silos, clients and Redis.")
    {
        var folder = new Argument<string>("DIR") { Description = "A new or empty folder." };
        var hosts = new Option<string[]>("--host")
        {
            Description = "A further name or address by which Redis is reached. Repeatable.",
            HelpName = "NAME",
        };
        Add(folder);
        Add(hosts);
        SetAction(parsed =>
            Create(ResultStores.LocalPath(parsed.GetRequiredValue(folder)), parsed.GetValue(hosts) ?? []));
    }

    private static void Create(string folder, string[] hosts)
    {
        if (folder == "" || File.Exists(folder) || (Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).Any()))
            throw new InputException($"{Quote.Of(folder)} is in use, and was left alone. Name a new folder.");
        if (hosts.FirstOrDefault(host => Uri.CheckHostName(host) == UriHostNameType.Unknown) is { } bad)
            throw new InputException($"--host: {Quote.Of(bad)} is not a host name or address. Leave out any port.");
        Certificates.Create(folder, hosts);
        Console.WriteLine($"""
            Wrote certificates, valid for {Certificates.ValidYears} years:
              {folder}/silo     for silos: --tls {folder}/silo
              {folder}/client   for users: --tls {folder}/client
              {folder}/redis    for Redis; silos and users then add --redis-ca {folder}/ca.crt
              {folder}/ca.key   signs new identities. No silo or user needs it: keep it apart
            """);
    }
}
