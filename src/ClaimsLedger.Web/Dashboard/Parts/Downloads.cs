using System.Text;
using ClaimsLedger.Files;
using ClaimsLedger.Reserving;
using Microsoft.JSInterop;

namespace ClaimsLedger.Web;

/// <summary>Hands the browser a file of the very table that it shows, written as the API writes it.</summary>
internal sealed class Downloads(IJSRuntime browser, CostlyWork work)
{
    /// <param name="source">The result whose date, position and notes go with a workbook.</param>
    public async Task SendAsync(Exhibit exhibit, AnalysisResult? source, string format)
    {
        var (remarks, query) = (source is null ? [] : ResultRemarks.WithoutFlags(source), Query.Empty.With(Parameter.Format.Name, format));
        var document = await work.RunAsync(_ => Task.FromResult(Document.Of(exhibit, [exhibit], remarks, query)), CancellationToken.None);
        await SendAsync($"{FileName(exhibit.Title)}.{format}", document.Content.ToArray());
    }

    public async Task SendAsync(string name, byte[] content)
    {
        using var stream = new DotNetStreamReference(new MemoryStream(content));
        await browser.InvokeVoidAsync("saveFile", CancellationToken.None, name, stream);
    }

    // A title may hold a claim's id, which may hold anything.
    private static string FileName(string title)
    {
        var words = new StringBuilder();
        foreach (var c in title.Take(100))
            words.Append(char.IsLetterOrDigit(c) ? char.ToLowerInvariant(c) : ' ');
        return string.Join('-', words.ToString().Split(' ', StringSplitOptions.RemoveEmptyEntries));
    }
}
