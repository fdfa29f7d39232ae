using System.Net;
using System.Net.Sockets;
using k8s;
using k8s.Models;

namespace OrbitGrid.EndToEnd.Tests;

/// <summary>An overlay as kustomize renders it, read strictly: an unknown field or a wrong type throws.</summary>
internal sealed class DeploymentManifests(string text)
{
    private readonly List<object> _resources = KubernetesYaml.LoadAllFromString(text, strict: true);

    public string Text => text;

    public V1PodTemplateSpec Silo => All<V1Deployment>().Single().Spec.Template;

    public V1PodTemplateSpec Redis => All<V1StatefulSet>().Single().Spec.Template;

    public V1Job Campaign => All<V1Job>().Single(job => job.Metadata.Name == "orbitgrid-campaign");

    public V1PodTemplateSpec Client => Campaign.Spec.Template;

    public static DeploymentManifests Render(string overlay, TempFolder folder)
    {
        // Some builds of kubectl ask the current cluster for its version first, so this one is given a closed port as its cluster.
        using var closed = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        closed.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        var config = folder.Write("kubeconfig", $$$"""
            current-context: none
            contexts: [{name: none, context: {cluster: none}}]
            clusters: [{name: none, cluster: {server: "http://{{{closed.LocalEndPoint}}}"}}]
            """);
        using var kubectl = new ToolProcess(Repository.Root, [Installed.Program("kubectl"), "kustomize", $"k8s/overlays/{overlay}"],
            new Dictionary<string, string> { ["KUBECONFIG"] = config });
        return new DeploymentManifests(kubectl.Expect(0).Output);
    }

    public IEnumerable<T> All<T>() => _resources.OfType<T>();

    public IDictionary<string, string> ConfigMap(string name) => All<V1ConfigMap>().Single(map => map.Metadata.Name == name).Data;

    /// <summary>Checks what strict reading does not: required fields and enumerations.</summary>
    public ToolProcess CheckSchemas(TempFolder folder) => new(folder.Path,
        [Installed.Program("node"), Installed.NodeScript("validate-manifests.mjs", "kubernetes-models"),
            folder.Write("rendered.yaml", text)]);
}
