namespace OrbitGrid.Campaigns.Contract;

/// <summary>A study's longer output: any number of rows per run, keyed by a <c>run</c> column that the engine adds.</summary>
public abstract class Table
{
    private protected Table(string name, string help, Type row) => (Name, Help, Fields) = (name, help, Field.OutputsOf(row));

    /// <summary>Whether it is a time history, which only <c>replay</c> keeps.</summary>
    public bool ReplayOnly { get; init; }

    internal string Name { get; }

    internal string Help { get; }

    internal IReadOnlyList<Field> Fields { get; }
}

/// <inheritdoc cref="Table"/>
/// <typeparam name="TRow">A record whose properties carry <see cref="OutputAttribute"/>.</typeparam>
public sealed class Table<TRow>(string name, string help) : Table(name, help, typeof(TRow)) where TRow : class;
