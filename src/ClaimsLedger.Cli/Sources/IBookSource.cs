using System.CommandLine;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Cli;

/// <summary>The flags of one place that an analysis can read from, and the reading of it.</summary>
internal interface IBookSource
{
    /// <summary>The flag by which the user chose this source, or null if they did not.</summary>
    string? ChosenBy(ParseResult parsed);

    /// <param name="basis">Its grain and year end say how the labels of a triangle file are read.</param>
    Task<Book> ReadAsync(ParseResult parsed, Selection selection, Basis basis, DataNeeds needs, CancellationToken cancellation);
}
