using System.Net.Sockets;
using k8s.Models;

namespace OrbitGrid.EndToEnd.Tests;

/// <summary>Plays the kubelet for one pod: resolves its variables and volumes, starts its container, and probes it.</summary>
internal sealed class DeploymentPod
{
    private readonly DeploymentSandbox _sandbox;
    private readonly V1Container _container;
    private readonly Dictionary<string, string> _environment = [], _mounts = [];

    /// <param name="secrets">The keys and values of each secret, by its name.</param>
    public DeploymentPod(V1PodTemplateSpec template, DeploymentManifests manifests, DeploymentSandbox sandbox, TempFolder folder,
        Dictionary<string, IDictionary<string, string>> secrets)
    {
        (_sandbox, _container) = (sandbox, template.Spec.Containers.Single());
        foreach (var map in (_container.EnvFrom ?? []).Select(source => source.ConfigMapRef).Where(map => map.Optional != true))
            manifests.ConfigMap(map.Name).ToList().ForEach(pair => _environment[pair.Key] = pair.Value);
        foreach (var variable in _container.Env)
        {
            _environment[variable.Name] = variable.ValueFrom switch
            {
                null => variable.Value,
                { SecretKeyRef: { } secret } => secrets[secret.Name][secret.Key],
                { FieldRef.FieldPath: "status.podIP" } => "127.0.0.1",
                { ResourceFieldRef.Resource: "requests.cpu" } => $"{Math.Ceiling(_container.Resources.Requests["cpu"].ToDecimal())}",
                _ => throw new NotSupportedException(variable.Name),
            };
        }

        var claims = manifests.All<V1StatefulSet>().Where(set => set.Spec.Template == template)
            .SelectMany(set => set.Spec.VolumeClaimTemplates);
        List<V1Volume> volumes = [.. template.Spec.Volumes, .. claims.Select(claim => new V1Volume { Name = claim.Metadata.Name })];
        foreach (var mount in _container.VolumeMounts)
        {
            var volume = volumes.Single(volume => volume.Name == mount.Name);
            if (volume.PersistentVolumeClaim is { } wanted)
                Assert.Contains(manifests.All<V1PersistentVolumeClaim>(), claim => claim.Metadata.Name == wanted.ClaimName);
            var path = _mounts[mount.MountPath] = Directory.CreateDirectory(folder[$"{_container.Name}/{mount.Name}"]).FullName;
            var files = volume.Secret is { } secret ? secrets[secret.SecretName]
                : volume.ConfigMap is { } map ? manifests.ConfigMap(map.Name)
                : new Dictionary<string, string>();

            // The kubelet projects each file as a link into a hidden folder.
            foreach (var (name, text) in files)
                File.CreateSymbolicLink(Path.Combine(path, name), folder.Write(Path.Combine(path, "..data", name), text));
        }

        sandbox.MapPorts((_container.Ports ?? []).Select(port => port.ContainerPort));
        var arguments = _container.Args
            .Select(argument => _environment.Aggregate(argument, (text, pair) => text.Replace($"$({pair.Key})", pair.Value)));
        Process = Exec([.. _container.Command ?? ["orbitgrid"], .. arguments]);
        foreach (var probe in new[] { _container.StartupProbe, _container.ReadinessProbe, _container.LivenessProbe }.OfType<V1Probe>())
            DeploymentSandbox.AwaitProbe(Process, () => Passes(probe));
    }

    public ToolProcess Process { get; }

    public ToolProcess Exec(params IEnumerable<string> command) => _sandbox.Start(command, _environment, _mounts);

    private bool Passes(V1Probe probe)
    {
        if (probe.Exec is { } exec)
            return DeploymentSandbox.Succeeds(Exec(exec.Command));
        if (probe.HttpGet is { } request)
            return _sandbox.Get(PortNamed(request.Port), request.Path) is not null;
        using var client = new TcpClient("127.0.0.1", int.Parse(_sandbox.LocalPort(PortNamed(probe.TcpSocket.Port)), null));
        return client.Connected;
    }

    private int PortNamed(IntOrString name) => _container.Ports.Single(port => port.Name == name.Value).ContainerPort;
}
