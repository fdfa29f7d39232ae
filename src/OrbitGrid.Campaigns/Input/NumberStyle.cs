using System.Text.RegularExpressions;

namespace OrbitGrid.Campaigns.Input;

/// <summary>Decides from a whole table whether a comma marks decimals, and refuses a number that could be read two ways.</summary>
internal sealed partial class NumberStyle(char separator)
{
    private bool _decimalComma, _decimalPoint;

    public void Observe(string cell)
    {
        if (CouldBeThousands().IsMatch(cell) || cell.Count(c => c is ',' or '.') != 1)
            return;
        _decimalComma |= cell.Contains(',');
        _decimalPoint |= cell.Contains('.');
    }

    public string WithPoint(string cell, Location at)
    {
        var ambiguous = CouldBeThousands().IsMatch(cell)
            && (cell.Contains(',') ? !_decimalComma || _decimalPoint : !_decimalPoint && (_decimalComma || separator == ';'));
        if (ambiguous || cell.Count(c => c is ',' or '.') > 1)
            throw at.Error($"{Quote.Of(cell)} may hold a thousands separator. Remove it or, if it marks decimals, add a zero at the end.");
        return cell.Replace(',', '.');
    }

    [GeneratedRegex(@"^[-+]?[1-9]\d{0,2}[.,]\d{3}$")]
    private static partial Regex CouldBeThousands();
}
