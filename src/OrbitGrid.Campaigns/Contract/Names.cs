using System.Text;

namespace OrbitGrid.Campaigns.Contract;

/// <summary>Turns C# names into the names that users type.</summary>
internal static class Names
{
    public static string Snake(string pascal) => Separate(pascal, '_');

    public static string Kebab(string pascal) => Separate(pascal, '-');

    private static string Separate(string pascal, char separator)
    {
        var text = new StringBuilder();
        foreach (var character in pascal)
        {
            if (char.IsUpper(character) && text.Length > 0)
                text.Append(separator);
            text.Append(char.ToLowerInvariant(character));
        }

        return text.ToString();
    }
}
