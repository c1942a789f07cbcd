using Xunit;

namespace ClaimsLedger.Testing;

/// <summary>Finds files from wherever the tests were built.</summary>
public static class Checkout
{
    public static string Root { get; } = FindRoot();

    /// <summary>
    /// A path under <c>../shared/data</c>. That is other people's data and no part of the project, so a test that asks
    /// for it is skipped where it is absent.
    /// </summary>
    public static string ReferenceData(string relativePath)
    {
        var folder = Path.GetFullPath(Path.Combine(Root, "..", "shared", "data"));
        Assert.SkipUnless(Directory.Exists(folder), "The reference data is not beside the checkout, in ../shared/data.");
        return Path.Combine(folder, relativePath);
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "ClaimsLedger.sln")))
            folder = folder.Parent ?? throw new InvalidOperationException("The tests were not built inside the checkout.");
        return folder.FullName;
    }
}
