using System.Text.RegularExpressions;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Input;

namespace OrbitGrid.Studies.Command;

/// <summary>Finds one value in the text that a program wrote, after a label or by a regular expression.</summary>
/// <remarks>The last occurrence counts, since a program that iterates prints its answer last.</remarks>
/// <param name="name">What messages call the text.</param>
/// <param name="warn">Its messages hold no values, so that all runs give the same one.</param>
internal sealed partial class PrintedText(string text, string name, Action<string> warn)
{
    /// <exception cref="RunFailedException">The pattern matches nowhere.</exception>
    public string Match(Regex pattern, Field output)
    {
        var group = pattern.Matches(text).LastOrDefault(match => match.Groups[1].Success)?.Groups[1]
            ?? throw new RunFailedException($"{name} has nothing like the pattern of {output.Name}.");
        var value = group.Value.Trim();
        var isNumber = output.Kind is FieldKind.Real or FieldKind.Integer && value != "";
        if (isNumber && IsPartOfNumber(group.Index + group.Value.IndexOf(value[0]), value.Length))
        {
            warn($"{name}: the pattern of {output.Name} takes only a part of the number that stands there. "
                + @"Let its group take the whole, as (\S+) does.");
        }

        return value;
    }

    /// <exception cref="RunFailedException">The label is not there, or no whole value follows it.</exception>
    public string After(string label, Field output)
    {
        var at = LastOccurrence(label, text.Length);
        if (at < 0)
            throw new RunFailedException(
                $"{name} does not have {Quote.Of(label)}, after which {output.Name} should stand.");
        WarnOfOtherLabels(label, at, output);

        var rest = ValueOnward(at + label.Length);
        if (rest == "")
            return OnNextLine(label, at, output);
        if (output.Kind == FieldKind.Text)
            return rest;
        if (PrintedNumber.LengthAtStart(rest) == 0)
            return FirstWord(rest);

        var number = PrintedNumber.WholeAtStart(rest) ?? throw new RunFailedException(
            $"{name} has {Quote.Of(rest)} after {Quote.Of(label)}, which is not one plain number. "
            + $"Print {output.Name} as one, or pick it out by a longer 'after' or a 'pattern'.");
        var gap = text[(at + label.Length)..LineEnd(at + label.Length)].TrimEnd()[..^rest.Length];
        var isAssigned = !string.IsNullOrWhiteSpace(gap) || label[^1] is '=' or ':';
        WarnOfRest(rest[number.Length..], label, output, isAssigned);
        return number;
    }

    private static string FirstWord(string line) => line.Split(' ', '\t')[0].TrimEnd(',', ';');

    private static bool IsWordCharacter(char character) => char.IsLetterOrDigit(character) || character == '_';

    /// <summary>Accounts for the text after a number, and for the unit there or in the label.</summary>
    private void WarnOfRest(string rest, string label, Field output, bool isAssigned)
    {
        var trailing = TrailingText.Read(rest, output.Unit, isAssigned);
        if (FurtherNumber().IsMatch(rest))
        {
            warn($"{name} has several numbers after {Quote.Of(label)}, and the first is taken for {output.Name}. "
                + "Use a 'pattern' to say which one is meant.");
        }
        else if (trailing.Unread != "")
        {
            warn($"{name} has {PrintedCells.Mask(trailing.Unread)} behind the number after {Quote.Of(label)}, which is "
                + $"not read, so {output.Name} may be only a part of the value. Print it as one number, "
                + "declare its 'unit', or pick it out by a 'pattern'.");
        }

        var unit = trailing.Unit ?? PrintedUnits.InLabel(label, output.Unit);
        if (unit is not null && PrintedUnits.Differs(unit, output.Unit))
            warn($"{name} gives {output.Name} {PrintedUnits.NotConverted(unit, output.Unit)}");
    }

    private int LineEnd(int from)
    {
        var end = text.IndexOf('\n', from);
        return end < 0 ? text.Length : end;
    }

    /// <summary>The rest of a line, past any spaces, equals signs, colons and leader dots.</summary>
    private string ValueOnward(int from)
    {
        var line = text[from..LineEnd(from)];
        return line[Separator().Match(line).Length..].TrimEnd();
    }

    /// <summary>Where the label last starts before an index, as whole words: MASS is not found in DRY_MASS.</summary>
    private int LastOccurrence(string label, int before)
    {
        var at = before;
        do
        {
            at = text.AsSpan(0, Math.Min(text.Length, at + label.Length - 1)).LastIndexOf(label);
        }
        while (at >= 0 && (IsInsideWord(at) || IsInsideWord(at + label.Length)));
        return at;

        bool IsInsideWord(int index) =>
            index > 0 && index < text.Length && IsWordCharacter(text[index - 1]) && IsWordCharacter(text[index]);
    }

    // RANGE also stands in CROSS RANGE, which is another quantity, and in FINAL RANGE, which may be the one meant.
    private void WarnOfOtherLabels(string label, int last, Field output)
    {
        const int MaxOccurrences = 200, MaxWordLength = 40;
        var taken = WithWordBefore(last);
        var at = last;
        for (var count = 0; count < MaxOccurrences && (at = LastOccurrence(label, at)) >= 0; count++)
        {
            if (WithWordBefore(at) == taken || PrintedNumber.LengthAtStart(ValueOnward(at + label.Length)) == 0)
                continue;
            warn($"{name} has values after both {Quote.Of(WithWordBefore(at))} and {Quote.Of(taken)}, and the latter "
                + $"is taken for {output.Name}. Use a longer 'after', or a 'pattern', to say which one is meant.");
            return;
        }

        string WithWordBefore(int index) =>
            WordAtEnd().Match(text[Math.Max(0, index - MaxWordLength)..index]).Value + label;
    }

    // A value may be printed under its label. A line that holds more than the value is about something else.
    private string OnNextLine(string label, int at, Field output)
    {
        var start = text.Length - text.AsSpan(LineEnd(at)).TrimStart().Length;
        var line = ValueOnward(start);
        var number = PrintedNumber.WholeAtStart(line);
        var isValueAlone = output.Kind == FieldKind.Text ? !line.AsSpan().ContainsAny('=', ':')
            : number is null ? FirstWord(line) == line && PrintedNumber.LengthAtStart(line) == 0
            : number == line || PrintedCells.IsUnit(line[number.Length..].Trim());
        if (line == "" || !isValueAlone)
            throw new RunFailedException(
                $"{name} has no value after {Quote.Of(label)}, where {output.Name} should stand.");
        warn($"{name} has no value on the line of {Quote.Of(label)}, so {output.Name} is taken from the next line. "
            + "If it belongs there, say so with a 'pattern'.");
        if (output.Kind == FieldKind.Text || number is null)
            return line;
        WarnOfRest(line[number.Length..], label, output, isAssigned: true);
        return number;
    }

    private bool IsPartOfNumber(int start, int length)
    {
        var first = start;
        while (first > 0 && (char.IsAsciiDigit(text[first - 1]) || text[first - 1] == '.'))
            first--;
        var lacksDigits = text.AsSpan(first, start - first).ContainsAnyInRange('0', '9');
        var lacksSign = first > 0 && text[first - 1] == '-' && (first == 1 || text[first - 2] != '-')
            && (first == 1 || !IsWordCharacter(text[first - 2]));
        var whole = text[start..LineEnd(start)];
        var lacksEnd = whole[..PrintedNumber.LengthAtStart(whole)].TrimEnd('.').Length > length;
        return lacksDigits || lacksSign || lacksEnd;
    }

    // A leader that touches digits is passed only if they have a decimal point: in '....125' the last dot may be one.
    [GeneratedRegex("""
        \A( [ \t=:…] | \.+(?![.0-9]) | \.{2,}(?=[0-9]+\.[0-9]) | _{2,} | -{2,}(?=[ \t=:>]) | (?<=[-=])> )*
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Separator();

    [GeneratedRegex(@"\A[\s,;]*[-+]?\.?[0-9]")]
    private static partial Regex FurtherNumber();

    [GeneratedRegex(@"\p{L}+[-. ]\z")]
    private static partial Regex WordAtEnd();
}
