using OrbitGrid.Campaigns.Input;

namespace OrbitGrid.Results.Storage;

/// <summary>Keeps every key inside its store, on any operating system.</summary>
internal static class StoreKey
{
    public static bool IsValid(string key) =>
        key.Length is > 0 and <= 900
        && key.Split('/').All(part => part.Trim('.', ' ') != "")
        && !key.Any(character => char.IsControl(character) || character is '\\' or ':');

    public static string Checked(string key) =>
        IsValid(key) ? key : throw new InputException($"{Quote.Of(key)} is not a relative path inside the result store.");
}
