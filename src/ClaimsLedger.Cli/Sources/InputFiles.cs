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
            foreach (var path in paths)
                inputs.Add(InputFile.Open(path));
            return await work(inputs);
        }
        finally
        {
            inputs.ForEach(input => input.Dispose());
        }
    }
}
