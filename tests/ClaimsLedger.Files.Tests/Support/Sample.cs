using System.Globalization;
using System.Text;
using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Files.Tests;

/// <summary>Reads files that a test has written out in its own text.</summary>
internal static class Sample
{
    public static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public static byte[] Bytes(string text) => Encoding.UTF8.GetBytes(text);

    public static FileMap Map(string json) => FileMapJson.Parse(json.Replace('\'', '"'), "map.json");

    public static T With<T>(IEnumerable<(string Name, byte[] Content)> contents, FileMap? map, bool skip, Func<ClaimFiles, T> take)
    {
        var inputs = contents.Select(file => InputFile.From(new MemoryStream(file.Content), file.Name)).ToList();
        try
        {
            using var files = ClaimFiles.Read(inputs, map ?? FileMap.Detect, skip, cancellation: Cancellation);
            return take(files);
        }
        finally
        {
            inputs.ForEach(input => input.Dispose());
        }
    }

    public static (IReadOnlyList<ClaimHistory> Histories, IReadOnlyList<Note> Notes) Fold(
        byte[] content, FileMap? map = null, bool skip = false) =>
        With([("claims.csv", content)], map, skip, files => files.Fold(cancellation: Cancellation));

    public static (IReadOnlyList<ClaimHistory> Histories, IReadOnlyList<Note> Notes) Fold(
        string text, FileMap? map = null, bool skip = false) =>
        Fold(Bytes(text + "\n"), map, skip);

    public static IReadOnlyList<ClaimEvent> Events(string text, string claimId, FileMap? map = null) =>
        With([("claims.csv", Bytes(text + "\n"))], map, skip: false, files => files.EventsOf(claimId, Cancellation));

    /// <summary>A claim's days, each as <c>2024-01-31 open 100/250</c>: status, paid and outstanding.</summary>
    public static string[] Days(this ClaimHistory claim) =>
    [
        .. claim.States.Select(state => string.Create(
            CultureInfo.InvariantCulture,
            $"{state.Date:O} {state.Status.ToString().ToLowerInvariant()} {Money.Trimmed(state.Paid)}/{Money.Trimmed(state.Outstanding)}")),
    ];

    public static string[] Days(string text, FileMap? map = null) => Assert.Single(Fold(text, map).Histories).Days();

    public static void Refused(Func<object?> read, params string[] words)
    {
        var message = Assert.Throws<RefusalException>(read).Message;
        Assert.All(words, word => Assert.Contains(word, message, StringComparison.Ordinal));
    }

    public static void Says(this IEnumerable<Note> notes, string code, params string[] words)
    {
        var message = string.Join('\n', notes.Where(note => note.Code == code).Select(note => note.Message));
        Assert.NotEmpty(message);
        Assert.All(words, word => Assert.Contains(word, message, StringComparison.Ordinal));
    }
}
