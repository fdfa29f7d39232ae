namespace OrbitGrid.Results.Columns;

/// <summary>What the columns mean that no study declares.</summary>
internal static class EngineColumns
{
    public static string MeaningOf(string name) => name switch
    {
        "run" => "The run's number: replicate x cases + case",
        "case" => "The case's number, from 0",
        "replicate" => "The replicate's number, from 0",
        "design" => "The variant of the sensitivity design; A is the ordinary campaign",
        "status" => "ok, or failed",
        "error" => "Why the run failed",
        "metric" => "The output that the row describes, in whose unit its figures are",
        "count" => "Runs, or pairs of runs, that have the output",
        "missing" => "Runs, or pairs of runs, that failed or gave null",
        "censored" => "Runs whose recorded value is only a bound on the true one",
        "given" => "The condition that selects the runs",
        "failed" => "The case's failed runs",
        "mean" => "Mean; for a boolean, its rate",
        "std" => "Standard deviation, dividing by count - 1",
        "min" => "Least value",
        "max" => "Greatest value",
        "median" => "Median",
        "ci_low" or "ci_high" => $"{End(name)} end of the mean's 95 % interval",
        "tolerance_low" or "tolerance_high" => $"{End(name)} tolerance bound",
        "caution" => "Why the interval is null or doubtful",
        "stop_met" => "Whether the stop rule holds",
        "requirement" => "The requirement, in words",
        "verdict" => "pass, fail or undecided",
        "estimate" => "The mean, rate or percentile that the requirement limits",
        "estimate_low" or "estimate_high" => $"{End(name)} one-sided bound, at the requirement's confidence",
        "note" => "What a reader must know of the bounds",
        "baseline_case" => "The case that is subtracted",
        "difference" => "Mean of the case less its baseline, replicate by replicate",
        "input" => "A dispersed parameter, or noise for the study's own draws",
        "first_order" => "Sobol's first-order index",
        "total" => "Sobol's total index",
        "build" => "The build that computed these runs",
        "first_replicate" => "The first of the case's replicates that the row covers",
        "replicates" => "How many consecutive replicates it covers",
        _ when End(name) != "" => $"{End(name)} end of the 95 % interval of {name[..name.LastIndexOf('_')]}",
        ['p', >= '0' and <= '9', ..] => $"Percentile {name[1..].Replace('_', '.')}",
        _ => "",
    };

    private static string End(string name) => name.Split('_') switch { [_, .., "low"] => "Lower", [_, .., "high"] => "Upper", _ => "" };
}
