namespace OrbitGrid.Campaigns.Input;

/// <summary>Reads a file that a user named, within a size limit.</summary>
internal static class UserFile
{
    /// <param name="namedAt">Where the user named it; null for the command's own argument.</param>
    public static byte[] Read(string path, int maxBytes, Location? namedAt = null)
    {
        try
        {
            if (Directory.Exists(path))
                throw Error("is a folder. Name a file.");
            if (!File.Exists(path))
                throw Error($"does not exist. {Cure(path)}");

            // Pipes and devices have no length, so the limit is also enforced while reading.
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            var length = file.CanSeek ? file.Length : 0;
            using var content = new MemoryStream(length > maxBytes ? 0 : (int)length);
            var buffer = new byte[1 << 16];
            for (int read; Math.Max(length, content.Length) <= maxBytes && (read = file.Read(buffer)) > 0;)
                content.Write(buffer, 0, read);
            return Math.Max(length, content.Length) <= maxBytes
                ? content.ToArray()
                : throw Error($"is larger than the limit of {maxBytes >> 20} MiB for this kind of file. Use a smaller one.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw Error($"cannot be read: {error.Message}");
        }

        InputException Error(string cause) =>
            namedAt?.Error($"The file '{Quote.Printable(path)}' {cause}")
                ?? new InputException($"The file '{Quote.Printable(path)}' {cause}");
    }

    private static string Cure(string path)
    {
        var folder = Path.GetDirectoryName(Path.GetFullPath(path));
        var neighbours = Directory.Exists(folder) ? Directory.EnumerateFiles(folder).Take(2000).Select(file => Path.GetFileName(file)) : [];
        return Suggestion.Nearest(Path.GetFileName(path), neighbours) is { } name
            ? $"Did you mean '{name}'?"
            : "A relative path starts from the campaign's folder, or on the command line from the working directory.";
    }
}
