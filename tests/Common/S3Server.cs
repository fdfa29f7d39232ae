using System.Diagnostics;

namespace OrbitGrid.Testing;

/// <summary>An s3rver on loopback with one empty bucket. Creating it skips the test when the server is not installed.</summary>
internal sealed class S3Server : IDisposable
{
    private readonly TempFolder _folder;
    private readonly Process _process;

    public S3Server()
    {
        var (node, script) = (Installed.Program("node"), Installed.NodeScript("s3-server.cjs", "s3rver"));
        _folder = new TempFolder();

        // Its continuation tokens are encrypted with DES.
        _process = Process.Start(new ProcessStartInfo(node, ["--openssl-legacy-provider", script, _folder.Path, Bucket])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
        });
        var port = _process.StandardOutput.ReadLine() ?? throw new InvalidOperationException("s3rver did not start.");
        Environment = new Dictionary<string, string>
        {
            ["AWS_ENDPOINT_URL"] = $"http://127.0.0.1:{port}",
            ["AWS_ACCESS_KEY_ID"] = "S3RVER",
            ["AWS_SECRET_ACCESS_KEY"] = "S3RVER",
            ["AWS_EC2_METADATA_DISABLED"] = "true",
        };
    }

    public string Bucket { get; } = "orbitgrid";

    /// <summary>What a process needs to reach this server, and no other.</summary>
    public IReadOnlyDictionary<string, string> Environment { get; }

    /// <summary>Copies the objects under a prefix to a folder, straight from the server's disk.</summary>
    public void CopyTo(string prefix, string folder)
    {
        const string Suffix = "._S3rver_object";
        var root = Path.Combine(_folder[Bucket], prefix);
        foreach (var file in Directory.EnumerateFiles(root, "*" + Suffix, SearchOption.AllDirectories))
        {
            var copy = Path.Combine(folder, Path.GetRelativePath(root, file)[..^Suffix.Length]);
            Directory.CreateDirectory(Path.GetDirectoryName(copy));
            File.Copy(file, copy);
        }
    }

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
        _folder.Dispose();
    }
}
