using System.Reflection;

namespace OrbitGrid.Campaigns.Contract;

internal enum FieldKind { Real, Integer, Boolean, Text }

/// <summary>A declared value, seen as a column: its name, its documentation and how to read it.</summary>
internal class Field
{
    private readonly Dictionary<object, string>? _enumNames;
    private readonly Func<object, object?> _get;

    /// <param name="get">From a record to its value.</param>
    public Field(string name, Type type, OutputAttribute declaration, Func<object, object?> get)
    {
        (Name, _get) = (name, get);
        Help = declaration.Help;
        Unit = declaration.Unit;
        Period = declaration.Period;
        Least = declaration.Least;
        Rounding = declaration.Rounding;
        RightCensored = declaration.RightCensored;
        LeftCensored = declaration.LeftCensored;
        Type = Nullable.GetUnderlyingType(type) ?? type;
        Kind = Type == typeof(double) ? FieldKind.Real
            : Type == typeof(int) || Type == typeof(long) ? FieldKind.Integer
            : Type == typeof(bool) ? FieldKind.Boolean
            : FieldKind.Text;
        if (Type.IsEnum)
            _enumNames = Enum.GetValues(Type).Cast<object>().ToDictionary(value => value, value => Names.Kebab(value.ToString()!));
    }

    public string Name { get; }

    public string Help { get; }

    public string Unit { get; }

    /// <summary>The full turn of an angle that wraps round; zero for any other value.</summary>
    public double Period { get; }

    /// <inheritdoc cref="OutputAttribute.Least"/>
    public double Least { get; }

    /// <inheritdoc cref="OutputAttribute.Rounding"/>
    public double Rounding { get; }

    /// <inheritdoc cref="OutputAttribute.RightCensored"/>
    public string RightCensored { get; }

    /// <inheritdoc cref="OutputAttribute.LeftCensored"/>
    public string LeftCensored { get; }

    /// <summary>The declared conditions of censoring as formulas. It is set when a campaign is read; null for none.</summary>
    public Formulas.Censoring? Censoring { get; set; }

    /// <summary>Whether a run's recorded value can be only a bound on its true value.</summary>
    public virtual bool MayBeCensored => RightCensored != "" || LeftCensored != "";

    public FieldKind Kind { get; }

    /// <summary>The property's type, without its <see cref="Nullable{T}"/>.</summary>
    public Type Type { get; }

    /// <summary>The words that an enum accepts; empty for other types.</summary>
    public IReadOnlyCollection<string> Choices => _enumNames?.Values ?? (IReadOnlyCollection<string>)[];

    public static IReadOnlyList<Field> OutputsOf(Type record) =>
        [.. Declared<OutputAttribute>(record)
            .Select(d => new Field(Names.Snake(d.Property.Name), d.Property.PropertyType, d.Attribute, d.Property.GetValue))];

    public object? Get(object record) => record is StoredRow stored ? stored.ValueOf(Name) : _get(record);

    /// <summary>A value as a user would type it.</summary>
    public string Format(object? value) => value switch
    {
        null => "null",
        bool flag => flag ? "true" : "false",
        Enum => _enumNames![value],
        _ => value.ToString() ?? "",
    };

    /// <summary>A value for a table's or a picture's label.</summary>
    public string Label(object? value) => value switch
    {
        null => "unset",
        double number when Math.Abs(number) >= 1e7 && number.ToString("0.###e0") is var brief && double.Parse(brief) == number => brief,
        _ => Format(value),
    };

    /// <summary>In the order of declaration, a base record's first.</summary>
    protected static IEnumerable<(PropertyInfo Property, T Attribute)> Declared<T>(Type record) where T : Attribute =>
        from property in record.GetProperties()
        let attribute = property.GetCustomAttribute<T>()
        where attribute is not null
        orderby Depth(property.DeclaringType), property.MetadataToken
        select (property, attribute);

    private static int Depth(Type? type) => type is null ? 0 : 1 + Depth(type.BaseType);
}
