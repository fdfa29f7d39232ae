namespace OrbitGrid.CommandLine;

internal static class ExitCode
{
    public const int Done = 0;
    public const int Failure = 1;
    public const int BadInput = 2;
    public const int FailedRuns = 3;
    public const int RequirementFailed = 4;
    public const int RequirementUndecided = 5;
    public const int Interrupted = 130;
}
