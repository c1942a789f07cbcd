using ClaimsLedger.Claims;
using ClaimsLedger.Files;

namespace ClaimsLedger.Cli;

internal static class InputFiles
{
    /// <summary>Runs <paramref name="work"/> with the files open.</summary>
    public static async Task<T> WithAsync<T>(IReadOnlyList<string> paths, Func<IReadOnlyList<InputFile>, Task<T>> work)
    {
        if (paths.Count(path => path == "-") > 1)
            throw new RefusalException(RefusalCode.InvalidUsage, "Standard input can be read only once.");
        var inputs = new List<InputFile>();
        try
        {
            foreach (var path in paths.SelectMany(Expand))
                inputs.Add(InputFile.Open(path));
            return await work(inputs);
        }
        finally
        {
            inputs.ForEach(input => input.Dispose());
        }
    }

    // Windows leaves a pattern to the program, and so does any shell where it is quoted.
    private static IEnumerable<string> Expand(string path)
    {
        var (folder, pattern) = (Path.GetDirectoryName(path) is [_, ..] named ? named : ".", Path.GetFileName(path));
        if (!pattern.AsSpan().ContainsAny('*', '?') || File.Exists(path) || !Directory.Exists(folder))
            return [path];
        var found = Directory.GetFiles(folder, pattern).Where(file => !file.EndsWith(".bad-rows.csv", StringComparison.Ordinal));
        return found.Select(file => folder == "." ? Path.GetFileName(file) : file).Order(StringComparer.Ordinal).DefaultIfEmpty(path);
    }
}
