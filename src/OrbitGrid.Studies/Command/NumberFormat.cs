using System.Text.RegularExpressions;
using OrbitGrid.Campaigns.Contract;

namespace OrbitGrid.Studies.Command;

/// <summary>A format as C's printf has them, such as <c>10.3f</c>. <c>D</c> is <c>E</c> with Fortran's letter.</summary>
/// <param name="Type">A space for none: a number then has all its digits.</param>
internal sealed partial record NumberFormat(string Flags, int Width, int? Precision, char Type)
{
    /// <summary>
    /// Whether a real number always has a decimal point. Without one, Fortran's F10.3 reads 24 as 0.024. The formats
    /// d and .0f still give a whole number, as in C.
    /// </summary>
    public bool KeepsPoint { get; init; }

    public bool NeedsNumber => Type is not (' ' or 's');

    /// <summary>Whether it is .0f or .0d, which round to a whole number and write no decimal point.</summary>
    public bool RoundsToWhole => Precision == 0 && Type is 'f' or 'F' or 'd' or 'i';

    public static NumberFormat? Parse(string text) => Syntax().Match(text) is { Success: true, Groups: var parts }
        && (parts["type"].Success || !parts["precision"].Success)
        ? new(parts["flags"].Value, parts["width"].Success ? int.Parse(parts["width"].Value) : 0,
            parts["precision"].Success ? int.Parse(parts["precision"].Value) : null, parts["type"].Success ? parts["type"].Value[0] : ' ')
        : null;

    /// <exception cref="RunFailedException">The value would be changed, or would push the next column along.</exception>
    public string Apply(string name, object? value)
    {
        var text = value switch
        {
            null => throw new RunFailedException($"{name} has no value to fill a template with. Give it a default."),
            bool flag when !NeedsNumber => flag ? "true" : "false",
            long whole when Type is 'd' or 'i' => $"{whole}",
            _ when NeedsNumber => Number(name, Convert.ToDouble(value)),
            _ => value.ToString()!,
        };
        if (text.AsSpan().ContainsAny('\n', '\r'))
            throw new RunFailedException($"{name} has several lines, and its gap in a template is in one.");
        if (Flags.Contains('+') && value is double or long && text[0] != '-')
            text = "+" + text;
        if (KeepsPoint && value is double && Type is not ('d' or 'i' or 'f' or 'F'))
            text = WithPoint(text);
        if (Width > 0 && text.Length > Width)
            throw new RunFailedException($"A value of {name} is wider than its {Width} columns in a template. Widen its format.");

        var sign = text is ['+' or '-', ..] ? 1 : 0;
        return Flags.Contains('-') || Flags.Contains('<') ? text.PadRight(Width)
            : Flags.Contains('0') && NeedsNumber ? text[..sign] + text[sign..].PadLeft(Math.Max(0, Width - sign), '0')
            : text.PadLeft(Width);
    }

    /// <summary>A number as a format with decimals writes it, without padding.</summary>
    public string Digits(double number) => Number("", number);

    private string WithPoint(string number)
    {
        if (number.Contains('.'))
            return number;
        var exponent = number.AsSpan().IndexOfAny("eED");
        var point = Width > 0 && number.Length + 2 > Width ? "." : ".0";
        return number.Insert(exponent < 0 ? number.Length : exponent, point);
    }

    private static string Scientific(double number, int decimals, char letter)
    {
        var parts = number.ToString($"E{decimals}").Split('E');
        return $"{parts[0]}{letter}{int.Parse(parts[1]):+00;-00}";
    }

    [GeneratedRegex(@"\A%?(?<flags>[-+<>0]{0,3})(?<width>[1-9][0-9]{0,2})?(\.(?<precision>[0-9]{1,2}))?(?<type>[fFeEDgGdis])?\z")]
    private static partial Regex Syntax();

    private string Number(string name, double number) => Type switch
    {
        'd' or 'i' => double.IsInteger(number) || RoundsToWhole ? number.ToString("F0")
            : throw new RunFailedException($"{name} is not a whole number, as its format in a template needs. "
                + "Use .0d to round it, or a format with decimals, such as .3f, if the program reads a real number."),
        'f' or 'F' => number.ToString($"F{Precision ?? 6}"),
        'g' or 'G' => number.ToString($"{Type}{Math.Max(1, Precision ?? 6)}"),
        _ => Scientific(number, Precision ?? 6, Type),
    };
}
