using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Planning;

namespace OrbitGrid.Results.Comparing;

/// <summary>Pairs the cases of two campaigns by the values of the parameters that either of them sweeps.</summary>
internal sealed class CasePairs
{
    // Two files of one name are told apart by their content. An edited file is known by its name, a renamed one by its content.
    private static readonly Func<DataFile, string>[] FileKeys =
        [file => $"{file.BaseName} {file.Sha256}", file => file.BaseName, file => file.Sha256];

    public CasePairs(Plan first, Plan second)
    {
        var names = first.CaseParameters.Concat(second.CaseParameters).Select(parameter => parameter.Name).Distinct().ToList();
        var (firsts, seconds) = (Ordinary(first), Ordinary(second));
        foreach (var fileKey in FileKeys)
        {
            var byKey = firsts.ToLookup(@case => KeyOf(first, @case, fileKey));
            var found = seconds.GroupBy(@case => KeyOf(second, @case, fileKey)).SelectMany(alike => byKey[alike.Key].Zip(alike)).ToList();
            Pairs.AddRange(found);
            firsts = [.. firsts.Except(found.Select(pair => pair.First))];
            seconds = [.. seconds.Except(found.Select(pair => pair.Second))];
        }

        Pairs.Sort((a, b) => a.Second.CompareTo(b.Second));
        OnlyInFirst = firsts.ConvertAll(@case => first.Label(@case, Named(first)));
        OnlyInSecond = seconds.ConvertAll(@case => second.Label(@case, Named(second)));

        IEnumerable<Parameter> Named(Plan plan) =>
            names.SelectMany(name => plan.Study.Parameters.Where(parameter => parameter.Name == name));

        string KeyOf(Plan plan, int @case, Func<DataFile, string> fileKey)
        {
            var parameters = plan.Nominal(@case);
            return string.Join('\n', Named(plan).Select(parameter => parameter.Get(parameters) switch
            {
                DataFile file => $"{parameter.Name}={fileKey(file)}",
                var value => $"{parameter.Name}={parameter.Label(value)}",
            }));
        }
    }

    public List<(int First, int Second)> Pairs { get; } = [];

    /// <summary>Cases, by their labels.</summary>
    public List<string> OnlyInFirst { get; }

    /// <inheritdoc cref="OnlyInFirst"/>
    public List<string> OnlyInSecond { get; }

    private static List<int> Ordinary(Plan plan) =>
        [.. Enumerable.Range(0, plan.CaseCount).Where(@case => plan.Variant(@case) == Design.A)];
}
