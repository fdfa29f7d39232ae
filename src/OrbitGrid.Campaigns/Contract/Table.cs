namespace OrbitGrid.Campaigns.Contract;

/// <summary>A study's longer output: any number of rows per run, keyed by a <c>run</c> column that the engine adds.</summary>
internal abstract class Table(string name, string help, Type row)
{
    public string Name { get; } = name;

    public string Help { get; } = help;

    /// <summary>Whether it is a time history, which only <c>replay</c> keeps.</summary>
    public bool ReplayOnly { get; init; }

    internal IReadOnlyList<Field> Fields { get; } = Field.OutputsOf(row);
}

/// <typeparam name="TRow">A record whose properties carry <see cref="OutputAttribute"/>.</typeparam>
internal sealed class Table<TRow>(string name, string help) : Table(name, help, typeof(TRow)) where TRow : class;
