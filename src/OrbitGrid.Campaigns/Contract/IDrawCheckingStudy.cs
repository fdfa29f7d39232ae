namespace OrbitGrid.Campaigns.Contract;

/// <summary>A study whose check needs to see how the parameters vary, and not only their nominal values.</summary>
internal interface IDrawCheckingStudy
{
    /// <summary>Leaves its warnings in the context.</summary>
    /// <param name="groups">
    /// Sets of parameter records: the first replicates of each case, and the nominal cases.
    /// </param>
    void CheckDraws(IEnumerable<IReadOnlyList<object>> groups, StudyContext context);
}
