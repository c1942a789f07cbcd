using System.Text;
using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Store;

/// <summary>Feeds a <see cref="BookBuilder"/> what the same events would give it from a file, out of as little as it can read.</summary>
internal sealed class BookReader(ProjectionSnapshot snapshot, Selection selection, DataNeeds needs, CancellationToken cancellation)
{
    public bool StoredSumsServe =>
        !needs.Claims
        && (needs.States is null || needs.States.Equals(snapshot.Space))
        && needs.View.Equals(ClaimView.AsBooked)
        && selection.Where.Count == 0;

    // PostgreSQL refuses a NUL even as something to look for. The empty name stands for every segment.
    private string WantedSegment => selection.Segment?.Replace('\0', ' ') ?? "";

    /// <summary>The book at the snapshot's position.</summary>
    public async Task<Book> ReadAsync(DateOnly today)
    {
        var builder = await BuildAsync(today);
        return await WithRecentAsync(await SelectAsync(builder));
    }

    /// <summary>A book of the snapshot's position, with the claims that winding it back takes.</summary>
    public async Task<Book> WithRecentAsync(Book book)
    {
        var asOf = book.AsOf!.Value;
        if (needs.Claims || needs.BackTo?.Invoke(asOf) is not { } earliest)
            return book;

        const string Moved = "(last_event_date > $1 or ($4 and status = 'open')) and report_date <= $2 and $3 in (segment, '')";
        var recent = await snapshot.HistoriesAsync(Moved, [earliest, asOf, WantedSegment, needs.OpenClaims], cancellation)
            .Select(claim => claim.AsOf(asOf)!)
            .Where(claim => claim.Hold is null)
            .ToListAsync(cancellation);
        return book with { Recent = (earliest, recent) };
    }

    /// <summary>The book of the claims that occurred from one month to another.</summary>
    public async Task<Book> ReadOccurredInAsync(YearMonth first, YearMonth last, DateOnly today)
    {
        var builder = new BookBuilder(await ValuationDateAsync(today), needs, selection);
        await foreach (var claim in snapshot.HistoriesAsync("loss_date between $1 and $2", [first.FirstDay, last.LastDay], cancellation))
        {
            if (selection.Includes(claim.Segment, claim.Currency))
                builder.Add(claim);
        }

        await AddSourceFactsAsync(builder);
        return await SelectAsync(builder);
    }

    /// <summary>From the stored sums where they serve, and else from the histories.</summary>
    public async Task<BookBuilder> BuildAsync(DateOnly today)
    {
        var asOf = await ValuationDateAsync(today);
        var builder = StoredSumsServe ? await FromSumsAsync(asOf) : await FromHistoriesAsync(asOf);
        await AddSourceFactsAsync(builder);
        return builder;
    }

    private async Task<DateOnly> ValuationDateAsync(DateOnly today) =>
        selection.ValuationDate(await snapshot.NewestEventDateAsync(cancellation), today);

    private async Task<Book> SelectAsync(BookBuilder builder)
    {
        // A name that none of the claims read has may be on another, which takes them all to tell.
        if (!builder.Names.HasConditions)
        {
            await foreach (var claim in snapshot.HistoriesAsync("true", [], cancellation))
                builder.Names.Add(claim);
        }

        builder.Names.RequireConditions();
        return (builder.Share() with { Position = snapshot.Position }).Select(selection);
    }

    private async Task AddSourceFactsAsync(BookBuilder builder)
    {
        builder.Names.Segments.UnionWith(await snapshot.SegmentsAsync(cancellation));
        await foreach (var (segment, date) in snapshot.HistoryStartsAsync(cancellation))
            builder.Names.AddHistoryStart(segment, date);
    }

    private async Task<BookBuilder> FromHistoriesAsync(DateOnly asOf)
    {
        // A history holds its attributes' values as plain UTF-8, so a search of its bytes rules most claims out.
        var telling = Encoding.UTF8.GetBytes(selection.Where.Select(condition => condition.Value).MaxBy(value => value.Length) ?? "");
        var claims = telling.Length == 0
            ? snapshot.HistoriesAsync("report_date <= $1", [asOf], cancellation)
            : snapshot.HistoriesAsync("report_date <= $1 and position($2 in history) > 0", [asOf, telling], cancellation);
        var builder = new BookBuilder(asOf, needs, selection);
        await foreach (var claim in claims)
            builder.Add(claim);
        return builder;
    }

    /// <summary>The stored sums are of whole histories. Only the part up to the valuation is read, and that is wound back.</summary>
    public async Task<BookBuilder> FromSumsAsync(DateOnly asOf)
    {
        var (month, lastWhole) = (YearMonth.Of(asOf), YearMonth.LastWholeBy(asOf));
        var builder = new BookBuilder(EventLimits.LatestDate, needs, selection);
        await foreach (var row in MovementRows.ReadAsync(snapshot.Connection, "calendar_month <= $1", [lastWhole.FirstDay], cancellation))
            builder[row.Segment].Movements.Add(row.Cell, row.Movement);
        if (needs.States is not null)
        {
            const string Pages = "abs(page) % $3 <= $1 and $2 in (segment, '')";
            object[] values = [month.Index, WantedSegment, PageKey.Stride];
            foreach (var parts in await StateRows.ReadAsync(snapshot.Connection, Pages, values, cancellation))
                builder[parts.Key.Segment].States?.AddPage(parts.Key.Page, [.. parts]);
        }

        // Whole months of movements need no putting right.
        const string MovedSince = "hold is null and last_event_date > $1 and report_date <= $2";
        var moved = month == lastWhole && needs.States is null
            ? []
            : await snapshot.HistoriesAsync(MovedSince, [lastWhole.LastDay, month.LastDay], cancellation).ToListAsync(cancellation);
        builder.WindBack(asOf, moved);

        // A claim that is held only from a later date is sound at this one, though it is in none of the stored sums.
        await foreach (var claim in snapshot.HistoriesAsync("hold is not null and report_date <= $1", [asOf], cancellation))
            builder.Add(claim);
        return builder;
    }
}
