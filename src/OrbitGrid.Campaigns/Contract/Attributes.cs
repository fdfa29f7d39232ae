namespace OrbitGrid.Campaigns.Contract;

/// <summary>
/// Declares a property of a result or table row as a column. Its name is the property's in snake_case, with a word at each
/// capital: <c>FinalVxMS</c> is <c>final_vx_m_s</c>. Null, NaN and infinity are all stored as null.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
public class OutputAttribute(string help) : Attribute
{
    /// <summary>One line that says what the value is.</summary>
    public string Help { get; } = help;

    /// <summary>Shown in tables and on axes.</summary>
    public string Unit { get; init; } = "";

    /// <summary>
    /// The full turn of a value that wraps round, such as 360 for a longitude in degrees. It is then summarised on the circle.
    /// </summary>
    public double Period { get; init; }

    /// <summary>A value that an output can never be below. It bounds the mean of runs that all gave one value.</summary>
    public double Least { get; init; } = double.NegativeInfinity;

    /// <summary>
    /// How far the value may move, in its unit, when only the last digits of the arithmetic change. Two builds agree on a value
    /// if it moves by no more than this plus a part in 10^9. Declare it for a small difference of large numbers, or an iteration's result.
    /// </summary>
    public double Rounding { get; init; }

    /// <summary>
    /// A formula of the study's parameters and outputs, such as <c>not impact</c>, that holds when the true value is at
    /// least the recorded one and otherwise unknown, as a lifetime is when the simulation ends first. Empty means never.
    /// </summary>
    public string RightCensored { get; init; } = "";

    /// <summary>
    /// A formula of the study's parameters and outputs that holds when the true value is at most the recorded one and
    /// otherwise unknown, as a value below a detection limit is. Empty means never.
    /// </summary>
    public string LeftCensored { get; init; } = "";
}

/// <summary>
/// Declares a property of a parameter record, named as an output is; its initialiser is the default. It may be a double, int,
/// bool, enum, string or <see cref="DataFile"/>, any <see cref="IParsable{TSelf}"/> whose text round-trips, or nullable.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
public sealed class ParameterAttribute(string help) : OutputAttribute(help)
{
    public double Min { get; init; } = double.NegativeInfinity;

    public double Max { get; init; } = double.PositiveInfinity;

    /// <summary>A lower bound that is itself out of range.</summary>
    public double Above { get; init; } = double.NegativeInfinity;

    /// <summary>
    /// When it matters, in the names and values that users type: <c>fault = impulse|step and (mask_deg != unset or free = true)</c>.
    /// Empty means always. A user who sets it where this never holds is warned.
    /// </summary>
    public string When { get; init; } = "";

    /// <summary>
    /// The one switch, such as <c>trajectory = elements</c>, that a user who gives this parameter and not the switch plainly means.
    /// </summary>
    public string Implies { get; init; } = "";
}

/// <summary>
/// Gives a condition a name for use in <see cref="ParameterAttribute.When"/>. A derived record may define the name anew, which
/// lets a shared parameter be declared once although each study has switches of its own.
/// </summary>
[AttributeUsage(AttributeTargets.Class, AllowMultiple = true)]
internal sealed class NamedConditionAttribute(string name, string text) : Attribute
{
    public string Name { get; } = name;

    public string Text { get; } = text;
}

/// <summary>Declares a property whose value is a record of further parameters, for a set of them that several studies share.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class ParameterGroupAttribute : Attribute;

/// <summary>
/// Gives a parameter the name and the place of an inherited one, for a study in which that has another meaning or no default.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class ReplacesAttribute(string property) : Attribute
{
    public string Property { get; } = property;
}

/// <summary>Leaves out inherited parameters that have no meaning in a study.</summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class WithoutAttribute(params string[] properties) : Attribute
{
    public IReadOnlyList<string> Properties { get; } = properties;
}

/// <summary>Lets a file parameter name several files, with semicolons between. The study reads <see cref="DataFile.Parts"/>.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class FileListAttribute : Attribute;

/// <summary>Names the only inherited parameters that a study has. The others keep their defaults, or are filled in by it.</summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class InheritsOnlyAttribute(params string[] properties) : Attribute
{
    public IReadOnlyList<string> Properties { get; } = properties;
}
