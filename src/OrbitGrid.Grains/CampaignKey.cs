using OrbitGrid.Campaigns.Input;
using OrbitGrid.Results.Storage;

namespace OrbitGrid.Grains;

/// <summary>A campaign's name in a cluster: its path under the result root, outside which it can reach nothing.</summary>
internal static class CampaignKey
{
    /// <summary>From a relative path, or from a full one that lies under the root.</summary>
    public static string From(string location, string root)
    {
        var prefix = root.TrimEnd('/') + "/";
        return Checked((location.StartsWith(prefix, StringComparison.Ordinal) ? location[prefix.Length..] : location).TrimEnd('/'), root);
    }

    // Names that start with a dot are the cluster's own.
    public static string Checked(string key, string root) =>
        StoreKey.IsValid(key) && !ResultStores.HasScheme(key) && !key.Split('/').Any(part => part.StartsWith('.'))
            ? key
            : throw new InputException(
                $"{Quote.Of(key)} is not inside the cluster's result root, {root}. Use a relative name, such as "
                    + "team/sweep-1.");
}
