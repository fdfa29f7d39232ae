using System.Text.RegularExpressions;

namespace OrbitGrid.Campaigns.Input;

/// <summary>Decides from a whole column whether its dates have the day or the month first.</summary>
internal sealed partial class DateStyle
{
    private bool _dayFirst, _monthFirst;

    public void Observe(string cell)
    {
        if (YearLast().Match(cell) is not { Success: true } date)
            return;
        _dayFirst |= int.Parse(date.Groups[1].ValueSpan) > 12;
        _monthFirst |= int.Parse(date.Groups[2].ValueSpan) > 12;
    }

    /// <summary>A date that the column does not settle stays as it is, for the epoch's reader to judge.</summary>
    public string YearFirst(string cell) => _dayFirst == _monthFirst ? cell : YearLast().Replace(cell, _dayFirst ? "$3/$2/$1" : "$3/$1/$2");

    [GeneratedRegex("^([0-9]{1,2})[-/]([0-9]{1,2})[-/]([0-9]{4})")]
    private static partial Regex YearLast();
}
