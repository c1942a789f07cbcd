using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>
/// All that a multi-state reserve reads of a segment. The <em>steps</em> are the entries to and exits from each state, by
/// calendar month and age, with the sums of their amounts' powers; a claim that lies idle adds nothing, and a fit at any
/// month end reads the months up to it. The <em>balances</em> are the claims in each state now, by report month and origin.
/// Beside them are the <see cref="EstimateMonth"/>s, for case adequacy, and the <see cref="LossDay"/>s, for catastrophes.
/// The sums are exact, so claims can be added and taken out again in any order.
/// </summary>
/// <remarks>Any number of threads may read it while none changes it. To read beside a writer, take a <see cref="Snapshot"/>.</remarks>
internal sealed class StateSums(StateSpace space)
{
    private static readonly YearMonth Latest = YearMonth.Of(EventLimits.LatestDate);

    private readonly Dictionary<PageKey, SumsPage> pages = [];
    private object owner = new();

    public StateSpace Space => space;

    /// <summary>The keys of the pages that hold anything, by month.</summary>
    public IEnumerable<PageKey> PageKeys =>
        pages.Where(page => page.Value.Count > 0).Select(page => page.Key).OrderBy(key => (key.Month, key.Kind));

    /// <summary>The month of the first report, or null if there is none.</summary>
    public YearMonth? FirstMonth => MonthsOf(PageKind.Steps) is [var first, ..] ? first : null;

    /// <summary>The sums of claims that are cut at <paramref name="asOf"/>.</summary>
    /// <exception cref="RefusalException">The space's attribute has no values on these claims, or too many.</exception>
    public static StateSums Of(StateSpace space, IReadOnlyCollection<ClaimHistory> claims, DateOnly asOf)
    {
        var sums = new StateSums(space.Covering(claims));
        foreach (var claim in claims)
            sums.Post(claim, default, YearMonth.Of(asOf), 1);
        return sums;
    }

    /// <summary>Adds a sound claim's steps, and its latest standing to the balances.</summary>
    public void Add(ClaimHistory claim) => Post(claim, default, Latest, 1);

    public void Subtract(ClaimHistory claim) => Post(claim, default, Latest, -1);

    /// <summary>Swaps a claim for another history of it, which is the same before the month <paramref name="from"/>.</summary>
    public void Replace(ClaimHistory before, ClaimHistory after, YearMonth from)
    {
        Post(before, from, Latest, -1);
        Post(after, from, Latest, 1);
    }

    /// <summary>
    /// Takes a claim that was added whole back to where it stood at an earlier valuation date. Only its balance and the
    /// estimates of an unfinished month move, since a fit reads no step of that month and nothing of a later one.
    /// </summary>
    public void Rewind(ClaimHistory claim, DateOnly asOf)
    {
        PostBalance(claim, ClaimPath.At(space, claim, Latest), -1);
        var cut = claim.AsOf(asOf);
        if (cut is not null)
            PostBalance(cut, ClaimPath.At(space, cut, Latest), 1);

        var month = YearMonth.Of(asOf);
        if (asOf == month.LastDay)
            return;
        PostEstimates(claim, month, month, -1);
        if (cut is not null)
            PostEstimates(cut, month, month, 1);
    }

    public void Add(StateSums other)
    {
        if (!space.Equals(other.Space))
            throw new ArgumentException("The sums are of another state space.", nameof(other));
        foreach (var (key, page) in other.pages)
            Writable(key).Add(page);
    }

    /// <summary>A page as a store keeps it. Equal sums give equal bytes, and a page with nothing in it gives none.</summary>
    public byte[] PageBytes(PageKey key) => pages.TryGetValue(key, out var page) ? page.ToBytes() : [];

    /// <summary>Adds the <see cref="PageBytes"/> of some sums, or of a difference between sums. Pages may be joined end to end.</summary>
    public void AddPage(PageKey key, params IReadOnlyList<byte[]> parts) => Writable(key).Add(parts);

    /// <summary>A copy that costs next to nothing: the two share each page until one of them changes it.</summary>
    public StateSums Snapshot()
    {
        owner = new object();
        var copy = new StateSums(space);
        foreach (var (key, page) in pages)
            copy.pages.Add(key, page);
        return copy;
    }

    /// <summary>The steps of each calendar month from the first report to <paramref name="last"/>, quiet months included.</summary>
    internal IEnumerable<(YearMonth Month, Moves Moves)> Steps(YearMonth last)
    {
        for (var month = FirstMonth ?? last + 1; month <= last; month++)
            yield return (month, pages.GetValueOrDefault(PageKey.OfSteps(month))?.Moves ?? Moves.None);
    }

    /// <summary>The claims at the valuation date, in the order of their report months.</summary>
    internal IEnumerable<Balance> Balances() =>
        MonthsOf(PageKind.Balances).SelectMany(month => pages[PageKey.OfBalances(month)].Read(month, Balance.Read));

    internal EstimateMonth Estimates(YearMonth month) =>
        pages.GetValueOrDefault(new(month, PageKind.Estimates))?.Read(month, (_, page) => EstimateMonth.Read(page))
        ?? EstimateMonth.None;

    /// <summary>The claims of some days of loss that were reported promptly and by a month, as they stand now.</summary>
    internal List<LossDay> LossDays(DateOnly first, DateOnly last, YearMonth reportedBy)
    {
        var days = new List<LossDay>();
        for (var month = YearMonth.Of(first); month <= YearMonth.Of(last) + LossDay.PromptMonths && month <= reportedBy; month++)
        {
            var cells = pages.GetValueOrDefault(new(month, PageKind.LossDays))?.Cells ?? [];
            days.AddRange(
                cells.Select(cell => LossDay.Read(month, cell.Cell, cell.Sums)).Where(day => day.Date >= first && day.Date <= last));
        }

        return days;
    }

    /// <summary>The numbers alone, of every day up to <paramref name="date"/>.</summary>
    internal DayCounts ClaimsByLossDay(DateOnly date)
    {
        var last = YearMonth.Of(date);
        return DayCounts.Sum([.. MonthsOf(PageKind.LossDays).Where(month => month <= last).Select(ClaimsReportedIn)], date);
    }

    /// <summary>The numbers by day of loss, for a report month that has such a page.</summary>
    internal DayCounts ClaimsReportedIn(YearMonth month) => pages[new(month, PageKind.LossDays)].Read(month, DayCounts.Read);

    /// <summary>Adds the steps of a path through states of the caller's own, from the month of its report on.</summary>
    internal void AddSteps(YearMonth occurred, IEnumerable<Standing> path)
    {
        var (before, reported) = (Standing.Unreported, (YearMonth?)null);
        foreach (var after in path)
        {
            reported ??= after.Month;
            PostStep(occurred, reported.Value, before, after, 1);
            before = after;
        }
    }

    /// <summary>In order, those whose page of this kind holds anything.</summary>
    private List<YearMonth> MonthsOf(PageKind kind)
    {
        var months = new List<YearMonth>();
        foreach (var (key, page) in pages)
        {
            if (key.Kind == kind && page.Count > 0)
                months.Add(key.Month);
        }

        months.Sort();
        return months;
    }

    private void Post(ClaimHistory claim, YearMonth first, YearMonth last, int sign)
    {
        // A reporting delay runs from the loss, whatever the origin.
        var (occurred, reported, before) = (YearMonth.Of(claim.LossDate), YearMonth.Of(claim.ReportDate), Standing.Unreported);
        foreach (var after in new ClaimPath(space, claim))
        {
            if (after.Month > last)
                break;
            if (after.Month >= first)
                PostStep(occurred, reported, before, after, sign);
            before = after;
        }

        PostBalance(claim, before, sign);
        PostEstimates(claim, first, last, sign);
    }

    private void PostEstimates(ClaimHistory claim, YearMonth first, YearMonth last, int sign)
    {
        foreach (var term in EstimateTrail.Of(claim))
        {
            if (term.Month >= first && term.Month <= last)
                Writable(new(term.Month, PageKind.Estimates)).Add(term.Cell, term.First, term.Second, term.Third, sign);
        }
    }

    private void PostStep(YearMonth occurred, YearMonth reported, in Standing before, in Standing after, int sign)
    {
        var age = after.Month == reported ? reported - occurred : after.Month - reported - 1;
        var cell = new Cell(age, before.State.Code, after.State.Code);
        var payment = ClaimPath.ToDouble(after.Paid - before.Paid);
        Writable(PageKey.OfSteps(after.Month)).Add(cell, before.Size, payment, after.Size, sign);
    }

    // A balance is kept as one step from the unreported state straight to the present one.
    private void PostBalance(ClaimHistory claim, Standing standing, int sign)
    {
        var reported = YearMonth.Of(claim.ReportDate);
        var cell = new Cell(reported - YearMonth.Of(claim.OriginDate), State.Unreported.Code, standing.State.Code);
        Writable(PageKey.OfBalances(reported)).Add(cell, 0, 0, standing.Size, sign);
        if (!LossDay.IsPrompt(claim))
            return;
        var (delay, paid) = (claim.ReportDate.DayNumber - claim.LossDate.DayNumber, ClaimPath.ToDouble(standing.Paid));
        Writable(new(reported, PageKind.LossDays)).Add(LossDay.CellOf(claim, standing.State), delay, paid, standing.Size, sign);
    }

    private SumsPage Writable(PageKey key)
    {
        var page = pages.GetValueOrDefault(key);
        return page?.Owner == owner ? page : pages[key] = page?.CopyFor(owner) ?? new SumsPage(owner);
    }
}
