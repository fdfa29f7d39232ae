using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Planning;
using OrbitGrid.Results.Storage;

namespace OrbitGrid.Results;

/// <summary>
/// The checkpoints of one block of staged runs. They need no commit: two attempts at a unit write the same bytes. Each build has
/// a folder of its own, so that it never continues from another's arithmetic.
/// </summary>
internal sealed class StoreWorkspace(IResultStore store, string build, RunRange block) : IWorkspace
{
    public const string RootFolder = "work";

    public string Folder { get; } = $"{RootFolder}/{build}/{block}";

    public string Key(string name) => $"{Folder}/{name}";

    public Stream Open(string name) => store.OpenAsync(Key(name)).GetAwaiter().GetResult()
        ?? throw new IOException($"The checkpoint {store.Location}/{Key(name)} is missing. Running the campaign again restores it.");

    public void Write(string name, Action<Stream> write) => store.WriteAsync(Key(name), stream =>
    {
        write(stream);
        return Task.CompletedTask;
    }).GetAwaiter().GetResult();
}
