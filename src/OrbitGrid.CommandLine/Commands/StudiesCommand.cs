using System.CommandLine;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Input;
using OrbitGrid.Campaigns.Summaries;

namespace OrbitGrid.CommandLine.Commands;

internal sealed class StudiesCommand : Command
{
    public StudiesCommand(StudyCatalog studies)
        : base("studies", "List the studies, or one study's parameters, units, defaults and outputs.")
    {
        var name = new Argument<string?>("STUDY") { Description = "A study's name.", Arity = ArgumentArity.ZeroOrOne };
        Add(name);
        SetAction(parsed =>
        {
            if (parsed.GetValue(name) is not { } wanted)
            {
                Console.Write(
                    new TextTable("", ["study", "what it computes"], [.. studies.All.Select(s => new[] { s.Name, s.Description })], 2,
                    "\n'orbitgrid studies STUDY' lists a study's parameters. Built-in campaigns: "
                    + $"{string.Join(", ", BuiltInCampaigns.Names)}."));
                return;
            }

            var study = studies.Find(wanted, new Location("STUDY"));
            Console.Write(
                $"{study.Name}: {study.Description}\n\n{(study as IDefinedStudy)?.Guide}{string.Join('\n', StudyReference.Tables(study))}");
        });
    }
}
