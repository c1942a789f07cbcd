using System.Text;

namespace ClaimsLedger.Files;

/// <summary>Compares headers and codes as a person does, whatever their case, spacing, punctuation and accents.</summary>
internal static class Header
{
    private const string Accented = "àáâãäåçèéêëìíîïñòóôõöùúûü";
    private const string Bare = "aaaaaaceeeeiiiinooooouuuu";

    /// <summary><c>Claim No.</c>, <c>CLAIM_NO</c> and <c>claimNo</c> all give <c>claimno</c>.</summary>
    public static string Key(ReadOnlySpan<char> text)
    {
        var key = new StringBuilder(text.Length);
        foreach (var c in text)
        {
            var lower = char.ToLowerInvariant(c);
            if (char.IsLetterOrDigit(lower))
                key.Append(Accented.IndexOf(lower) is >= 0 and var at ? Bare[at] : lower);
        }

        return key.ToString();
    }
}
