namespace OrbitGrid.Campaigns.Contract;

/// <summary>A picture that a study adds to the report. One whose data a campaign does not have is left out.</summary>
internal abstract record Figure(string Title);

/// <summary>An output's mean and interval against a swept parameter, with a line for each setting of the others.</summary>
internal sealed record TrendFigure(string Title, string Parameter, string Output) : Figure(Title);

/// <summary>One output against another, a point for each of the first runs.</summary>
internal sealed record ScatterFigure(string Title, string X, string Y) : Figure(Title);

/// <summary>Columns of a table against one of them, for the first run.</summary>
internal sealed record TableFigure(string Title, Table Table, string X, params string[] Y) : Figure(Title)
{
    /// <summary>Whether sizes are drawn on a logarithmic axis, without their signs.</summary>
    public bool Logarithmic { get; init; }
}

/// <summary>A map of the world, from the first run's rows of a table.</summary>
/// <param name="Grid">From the table's columns to values by longitude from -180 and latitude from -90, ends included.</param>
internal sealed record MapFigure(string Title, Table Table, string Unit, Func<Func<string, double[]>, double[,]> Grid) : Figure(Title);
