namespace OrbitGrid.Campaigns.Input;

/// <summary>A place in a user's input: a file with line and column where they are known, or a command-line option.</summary>
internal sealed record Location(string Source, int Line = 0, int Column = 0)
{
    public InputException Error(string message) => new($"{this}: {message}");

    /// <summary>Reads a value, reporting what is wrong with it at this place.</summary>
    public T Read<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (FormatException error)
        {
            throw Error(error.Message);
        }
    }

    public override string ToString() => Line == 0 ? Source : Column == 0 ? $"{Source}:{Line}" : $"{Source}:{Line}:{Column}";
}

/// <summary>The user must change something. The message names the place, the cause and the cure.</summary>
internal sealed class InputException(string message) : Exception(message);
