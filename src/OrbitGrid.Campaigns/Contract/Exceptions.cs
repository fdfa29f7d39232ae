namespace OrbitGrid.Campaigns.Contract;

/// <summary>
/// A study cannot use this parameter's value. Before the runs it is bad input, reported at the line that set the value;
/// in a run it fails that run.
/// </summary>
/// <param name="parameter">The property's name, from <c>nameof</c>.</param>
/// <param name="message">The cause and the cure.</param>
public sealed class ParameterException(string parameter, string message) : Exception(message)
{
    internal string Parameter { get; } = Names.Snake(parameter);
}

/// <summary>A run has no answer. The message becomes the <c>error</c> of its row.</summary>
public sealed class RunFailedException(string reason) : Exception(reason);
