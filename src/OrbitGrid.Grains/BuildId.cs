using System.Reflection;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Numerics;
using OrbitGrid.Results;

namespace OrbitGrid.Grains;

/// <summary>
/// Names all that decides a run's bits, as VERSION+CODE.NUMBERS. CODE is a hash of the studies, what they use, the engine and the
/// platform. NUMBERS is a fingerprint of the arithmetic as this machine does it.
/// </summary>
internal static class BuildId
{
    public static string Of(StudyCatalog studies)
    {
        var assemblies = studies.All.Select(study => study.GetType().Assembly).ToHashSet();

        // A user's own study may call the C library, which differs between machines. Ours do not.
        var hasForeignCode = assemblies.Any(assembly => assembly.GetName().Name != "OrbitGrid.Studies");
        for (Queue<Assembly> unread = new(assemblies); unread.TryDequeue(out var assembly);)
        {
            foreach (var used in assembly.GetReferencedAssemblies()
                .Where(MayDecideRuns).Select(TryLoad).OfType<Assembly>().Where(assemblies.Add))
                unread.Enqueue(used);
        }

        assemblies.UnionWith([typeof(Manifest).Assembly, typeof(BuildId).Assembly]);
        var modules = assemblies.Select(assembly => assembly.ManifestModule.ModuleVersionId.ToString()).Order(StringComparer.Ordinal);
        var code = Hash([.. modules, RuntimeInformation.RuntimeIdentifier]);
        var numbers = Hash(Fingerprint.Own, hasForeignCode ? Fingerprint.Platform : "");
        return $"{Manifest.CurrentToolVersion}+{code[..12]}.{numbers[..6]}";
    }

    public static string VersionOf(string build) => build.Split('+')[0];

    private static string Hash(params string[] words) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join(' ', words))));

    // The runtime's own assemblies change with every patch, and the command line would bring in the whole engine.
    private static bool MayDecideRuns(AssemblyName assembly) =>
        assembly.Name!.Split('.')
            is not (["System" or "Microsoft" or "netstandard" or "mscorlib", ..] or ["OrbitGrid", "CommandLine" or "Grains"]);

    private static Assembly? TryLoad(AssemblyName name)
    {
        try
        {
            return Assembly.Load(name);
        }
        catch (Exception error) when (error is IOException or BadImageFormatException)
        {
            // Referenced and not shipped, so no run can use it.
            return null;
        }
    }
}
