using ClaimsLedger.Claims;
using static System.FormattableString;

namespace ClaimsLedger.Files;

/// <summary>The doubts that remain once every claim of some files has been put together.</summary>
internal static class Reconciliation
{
    public static IEnumerable<Doubt> Of(IReadOnlyList<ClaimFile> files, Findings findings) =>
    [
        .. files.SelectMany(file => file.Doubts
            .Concat(file.Unread?.Doubts() ?? [])
            .Concat(OfAmounts(file, findings))
            .Concat(OfKeys(file, findings))
            .Concat(MoneyDoubts.Of(file, findings))),
        .. OfCurrencies(files),
    ];

    /// <param name="totals">Of the files' claims, with whatever a ledger has of them.</param>
    /// <param name="mayBeCompleted">They go into a ledger, where another file can add what they lack.</param>
    public static IEnumerable<Doubt> OfTotals(IReadOnlyList<ClaimFile> files, ClaimCounts totals, bool mayBeCompleted)
    {
        if (totals.Claims == 0 || files.FirstOrDefault(file => file.Layout is not null) is not { } first)
            yield break;

        var undescribed = files.FirstOrDefault(file => file.Unread?.OfDates.Any() == true);
        // Events say what they are, so where no column is left unread, no other reading would complete their claims.
        var isSwapped = totals.FirstHold == HoldReason.ReportedBeforeOccurred;
        var mayBeMisread = undescribed is not null || (first.Shape != FileShape.Events && (isSwapped || !mayBeCompleted));
        if (totals.Held == totals.Claims && mayBeMisread)
            yield return (undescribed ?? first).Doubt(RefusalCode.UnknownColumn, AllHeld(undescribed ?? first, totals.FirstHold!.Value));

        var paying =
            files.FirstOrDefault(file => file.Layout?.Shape is FileShape.Transactions or FileShape.Snapshots && file.Layout.HasMoney);
        if (totals.NetRecovered > 1 && 2 * totals.NetRecovered > totals.WithPayments && MoneyDoubts.OfSign(paying) is { } doubt)
            yield return doubt;

        if (totals.WithPayments > 0 || files.Any(file => file.Layout?.WasGiven(Field.Paid) == true && !file.Layout.Has(Field.Paid)))
            yield break;
        var lacking = files.FirstOrDefault(file => file.Unread?.OfAmounts.Any() == true && file.Layout?.WasGiven(Field.Paid) == false)
            ?? (files.All(HasNoColumnOfPayments) ? first : null);
        var awaitsPayments = mayBeCompleted
            && lacking is { Shape: FileShape.Transactions, Layout.HasMoney: true }
            && !lacking.Unread!.OfAmounts.Any();
        if (lacking is not null && !awaitsPayments)
            yield return lacking.Doubt(RefusalCode.NoPayments, NoPayments(lacking));
    }

    private static bool HasNoColumnOfPayments(ClaimFile file) =>
        file.Layout is { Shape: not FileShape.Events } layout && !layout.Has(Field.Paid) && !layout.Has(Field.Amount);

    private static bool Differ(TableRow one, TableRow other, int column) => one[column].ToString() != other[column].ToString();

    private static string AllHeld(ClaimFile file, HoldReason reason)
    {
        var field = reason == HoldReason.NoOccurred ? Field.Occurred : Field.Reported;
        var advice = reason == HoldReason.ReportedBeforeOccurred
            ? $"If the two are swapped, give {Advice.Column(Field.Occurred, file.Layout!.Expression(Field.Reported))} "
                + $"{Advice.Column(Field.Reported, file.Layout.Expression(Field.Occurred))}."
            : file.Unread?.OfDates.FirstOrDefault() is { } likely
                ? $"If {Rejection.Quote(likely)} has the dates, give {Advice.Column(field, likely)}; if not, {Advice.Ignore(likely)}."
                : file.Layout!.Has(Field.Occurred) && !file.Layout.Has(Field.Reported)
                    ? $"If there are no report dates, give {Advice.Column(field, file.Layout.Expression(Field.Occurred))}."
                    : $"Name the column with --column {field.Name()}=HEADER, or give the claims' own file too.";
        return $"every claim would be held, and left out of every figure. {new Hold(reason, default).Message} {advice}";
    }

    private static string NoPayments(ClaimFile file) =>
        "no payment is found, and a file of claims needs a column for 'paid'. "
        + (file.Unread?.OfAmounts.FirstOrDefault() is { } likely
            ? $"If {Rejection.Quote(likely)} has them, give {Advice.Column(Field.Paid, likely)}"
            : "Name it with --column paid=HEADER")
        + $", or give --column paid= if the file has no payments. {file.Layout!.HeadersRemark}";

    private static IEnumerable<Doubt> OfAmounts(ClaimFile file, Findings findings)
    {
        if (file.Layout is not { } layout)
            yield break;

        if (findings.Of(file, Finding.IncurredDisagrees) is { } untied)
        {
            yield return file.Doubt(
                RefusalCode.DoesNotTie,
                Invariant($"in {untied.Count:N0} row(s), {Rejection.Quote(layout.Expression(Field.Incurred))} ")
                + Invariant($"is not paid plus outstanding: it is {untied.Amount:N2} more in all ({untied.Examples}). ")
                + "A column may be missing from a sum. If the two are right, "
                + "give --column incurred=; if paid and incurred are, give --column outstanding=."
                + (layout.Has(Field.ExtractDate) ? " If paid is only each period's, give --amounts incremental." : ""));
        }

        var atReserve = findings.Count(file, Finding.ClosedAtItsReserve);
        var isMostlyAtReserve = atReserve > 4 * findings.Count(file, Finding.ClosedOtherwise);
        if (isMostlyAtReserve && !layout.WasGiven(Field.Outstanding) && !layout.Has(Field.Incurred))
        {
            var header = layout.Expression(Field.Outstanding);
            yield return file.Doubt(
                RefusalCode.AmbiguousAmounts,
                Invariant($"{Rejection.Quote(header)} equals what was paid on {atReserve:N0} closed claim(s), ")
                + "so it seems to include the payments. "
                + $"Give {Advice.Column(Field.Incurred, header)} if it does, or {Advice.Column(Field.Outstanding, header)} "
                + "if it is still to pay.");
        }

        var (fell, rose) = (findings.Count(file, Finding.TotalFell), findings.Count(file, Finding.TotalRose));
        if (fell >= 2 && 3 * fell >= rose && file.Map.Amounts is null)
        {
            yield return file.Doubt(
                RefusalCode.AmbiguousAmounts,
                Invariant($"paid to date falls {fell:N0} times and rises {rose:N0} times, so the column may hold each period's payments. ")
                + "Give --amounts incremental if it does, or --amounts cumulative if these are totals.");
        }

        if (findings.Of(file, Finding.TransactionsDisagree) is { } apart)
        {
            yield return file.Doubt(
                RefusalCode.DoesNotTie,
                Invariant($"on {apart.Count:N0} claim(s), paid to date is not the sum of the transactions: ")
                + Invariant($"it is {apart.Amount:N2} more in all ({apart.Examples}). ")
                + $"To take the transactions alone, give --column {Advice.Word($"{Path.GetFileName(file.Input.Name)}:paid=")}. "
                + "To book the difference at the extract date, import the files one after the other.");
        }
    }

    private static IEnumerable<Doubt> OfKeys(ClaimFile file, Findings findings)
    {
        if (file.Layout is not { } layout)
            yield break;

        var twins = findings.Of(file, Finding.RepeatedRow) ?? findings.Of(file, Finding.ConflictingRow);
        if (twins is not null && !layout.WasGiven(Field.Part) && TellingColumns(file, twins.Pairs) is [var key, ..])
        {
            yield return file.Doubt(
                RefusalCode.UnreadColumn,
                $"some rows of one claim and date ({twins.Examples}) differ in {Rejection.Quote(key)}, which is not read. Give "
                + $"{Advice.Column(Field.Part, key)} if it tells the parts of a claim, {KeyAdvice(layout, key)} if "
                + "they are different claims, "
                + $"or {Advice.Ignore(key)} if a row is given twice.");
        }

        var merged = layout.WasGiven(Field.ClaimId) ? null : findings.Of(file, Finding.TwoLosses);
        if (merged is not null && TellingColumns(file, merged.Pairs) is [var other, ..])
        {
            yield return file.Doubt(
                RefusalCode.UnreadColumn,
                Invariant($"{merged.Count:N0} claim number(s) have two loss dates ({merged.Examples}), ")
                + $"and differ in {Rejection.Quote(other)} too. "
                + $"Give {KeyAdvice(layout, other)} if they are different claims, or {Advice.Ignore(other)} if the dates were corrected.");
        }

        if (findings.Of(file, Finding.NotInTable) is { } unknown && findings.Of(file, Finding.InTable) is null)
        {
            yield return file.Doubt(
                RefusalCode.UnknownColumn,
                $"none of its claims ({unknown.Examples}) is in the table of claims, so their money would count beside the table's. "
                + "Write the numbers alike in both, or name the right column with --column FILE:claimId=HEADER. If they are other "
                + "claims, import the files one after the other.");
        }

        if (findings.Of(file, Finding.InTwoFiles) is { } shared)
        {
            yield return file.Doubt(
                RefusalCode.UnreadColumn,
                Invariant($"{shared.Count:N0} claim(s) ({shared.Examples}) are in another file of the same date too, with other values, ")
                + "and one would replace the other. If they are different claims, give each file a 'claimPrefix' under 'files' in a "
                + "--map file. If this file corrects the other, import them one after the other.");
        }

        if (findings.Of(file, Finding.OtherSplit) is { } split)
        {
            yield return file.Doubt(
                RefusalCode.Restates,
                Invariant($"the ledger holds the estimates of {split.Count:N0} claim(s) ({split.Examples}) ")
                + "under other parts or cost types than this file has, and the two would be added. "
                + "Import their whole history with --restate, or name the columns as before "
                + "with --column part=HEADER and --column costType=HEADER, where no header means none.");
        }

        if (findings.Count(file, Finding.ErodesOtherEstimate) > findings.Count(file, Finding.ErodesOwnEstimate)
            && findings.Count(file, Finding.ErodesOwnEstimate) == 0 && !layout.WasGiven(Field.CostType) && layout.Has(Field.CostType))
        {
            yield return file.Doubt(
                RefusalCode.AmbiguousAmounts,
                $"under {Rejection.Quote(layout.Expression(Field.CostType))}, no payment has the cost type of an estimate, "
                + "so none would lower one. Give --column costType= to read no cost types, or "
                + $"{Advice.Column(Field.CostType, layout.Expression(Field.CostType))} if that is right.");
        }
    }

    private static string KeyAdvice(ColumnLayout layout, string header) =>
        Advice.Column(Field.ClaimId, $"{layout.Expression(Field.ClaimId)} + {header}");

    /// <summary>The unread columns in which pairs of rows differ, the one that tells most of them apart first.</summary>
    private static List<string> TellingColumns(ClaimFile file, IReadOnlyCollection<(long First, long Second)> pairs)
    {
        var (table, wanted) = (file.Table!, pairs.SelectMany(pair => new[] { pair.First, pair.Second }).ToHashSet());
        var kept = new Dictionary<long, TableRow>();
        using (var rows = table.ReadRows())
        {
            while (kept.Count < wanted.Count && rows.Read())
            {
                if (wanted.Contains(rows.Number))
                    kept[rows.Number] = rows.Keep();
            }
        }

        return
        [
            .. file.Layout!.OpenColumns.Where(file.Unread!.MayBeKey)
                .Select(column => (Column: column, Told: pairs.Count(pair => Differ(kept[pair.First], kept[pair.Second], column))))
                .Where(column => column.Told > 0)
                .OrderByDescending(column => column.Told)
                .Select(column => table.Headers[column.Column]),
        ];
    }

    private static IEnumerable<Doubt> OfCurrencies(IReadOnlyList<ClaimFile> files)
    {
        var stated = files.Where(file => file.Unread?.StatedCurrency is not null && !file.Layout!.WasGiven(Field.Currency)).ToList();
        if (stated.DistinctBy(file => file.Unread!.StatedCurrency).ToList() is [var one, var other, ..])
        {
            yield return other.Doubt(
                RefusalCode.SeveralCurrencies,
                $"its amounts are in {other.Unread!.StatedCurrency}, and those of {one.Input.Name} in {one.Unread!.StatedCurrency}. "
                + "Currencies are never added together. Give the files a column for them, and name it with --column currency=HEADER.");
        }
    }
}

/// <summary>How many claims a reading gives, and how many of them are of any use.</summary>
/// <param name="NetRecovered">Those that are not held, and whose paid is below zero.</param>
internal readonly record struct ClaimCounts(long Claims, long Held, long WithPayments, long NetRecovered, HoldReason? FirstHold)
{
    public static ClaimCounts Of(ClaimHistory? claim) => claim is null ? default : Of(claim.Hold, claim.Latest);

    public static ClaimCounts Of(Hold? hold, ClaimState latest) =>
        new(1, hold is null ? 0 : 1, latest.Paid == 0 ? 0 : 1, hold is null && latest.Paid < 0 ? 1 : 0, hold?.Reason);

    public static ClaimCounts operator +(ClaimCounts one, ClaimCounts other) => new(
        one.Claims + other.Claims,
        one.Held + other.Held,
        one.WithPayments + other.WithPayments,
        one.NetRecovered + other.NetRecovered,
        one.FirstHold is null || other.FirstHold < one.FirstHold ? other.FirstHold : one.FirstHold);
}
