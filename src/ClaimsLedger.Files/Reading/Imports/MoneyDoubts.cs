using ClaimsLedger.Claims;
using static System.FormattableString;

namespace ClaimsLedger.Files;

/// <summary>The doubts about what the columns of money that are read do mean: their currency, their sign and what they take in.</summary>
internal static class MoneyDoubts
{
    public static IEnumerable<Doubt> Of(ClaimFile file, Findings findings) => file.Layout is { } layout
        ? new[] { OfCurrencies(file, layout), OfIncurred(file, layout), OfTotals(file, findings), OfRecoveries(file, layout, findings) }
            .OfType<Doubt>()
        : [];

    /// <summary>For a file in which most claims have paid less than nothing, as they have where payments are written as credits.</summary>
    public static Doubt? OfSign(ClaimFile? file)
    {
        var field = file?.Layout?.Has(Field.Amount) == true ? Field.Amount : Field.Paid;
        if (file?.Layout is not { } layout || !layout.Has(field) || layout.WasGiven(field))
            return null;

        var columns = layout.Columns.Where(column => column.Field == field).ToList();
        var reversed = layout.Expression(columns.Select(column => column with { IsSubtracted = !column.IsSubtracted }));
        return file.Doubt(
            RefusalCode.AmbiguousAmounts,
            $"most claims have paid less than nothing. Give {Advice.Column(field, reversed)} if payments are written as negative, or "
            + $"{Advice.Column(field, layout.Expression(columns))} if these are recoveries.");
    }

    private static Doubt? OfCurrencies(ClaimFile file, ColumnLayout layout)
    {
        var stated = layout.Columns.Where(column => column.Field.IsMoney()).Select(column => file.Table!.Headers[column.Index])
            .Where(header => new HeaderWords(header).Currency is { } currency && CurrencyCodes.Has(currency))
            .DistinctBy(header => new HeaderWords(header).Currency);
        return layout.WasGiven(Field.Currency) || stated.ToList() is not [var one, var other, ..] ? null : file.Doubt(
            RefusalCode.SeveralCurrencies,
            $"{Advice.List([one, other])} are in different currencies, which are never added together. Leave one out, as with "
            + $"{Advice.Ignore(other)}, or give --column currency= if the amounts are all in one.");
    }

    // The estimate is incurred less paid, and would be short by the payments that incurred leaves out.
    private static Doubt? OfIncurred(ClaimFile file, ColumnLayout layout)
    {
        if (!layout.Has(Field.Incurred) || layout.Has(Field.Outstanding) || layout.WasGiven(Field.Incurred))
            return null;
        var covered = layout.Columns.Where(column => column.Field == Field.Incurred)
            .Select(column => MoneyHeader.Of(0, file.Table!.Headers[column.Index])?.Label).ToList();
        var paid = layout.Columns.Where(column => column is { Field: Field.Paid, CostType: not null }).ToList();
        var beyond = paid.FindAll(column => !covered.Contains(column.CostType));
        if (covered.Contains(null) || beyond.Count == 0 || beyond.Count == paid.Count)
            return null;

        var (incurred, more) = (layout.Expression(Field.Incurred), layout.Expression(beyond));
        return file.Doubt(
            RefusalCode.AmbiguousAmounts,
            $"{Rejection.Quote(incurred)} may leave out {Rejection.Quote(more)}, and the estimate would then be too low. Give "
            + $"{Advice.Column(Field.Paid, layout.Expression(Field.Paid))} {Advice.Column(Field.Incurred, $"{incurred} + {more}")} "
            + $"if it does, or {Advice.Column(Field.Incurred, incurred)} if not.");
    }

    private static Doubt? OfTotals(ClaimFile file, Findings findings)
    {
        var asTotal = findings.Count(file, Finding.PaidTiesAsTotal);
        return asTotal <= findings.Count(file, Finding.PaidTiesAsPayment) ? null : file.Doubt(
            RefusalCode.AmbiguousAmounts,
            Invariant($"in {asTotal:N0} row(s) after a claim's first payment, paid plus outstanding is incurred, so paid looks like ")
            + "paid to date. Give --amounts cumulative or --amounts incremental.");
    }

    private static Doubt? OfRecoveries(ClaimFile file, ColumnLayout layout, Findings findings)
    {
        var isAnswered = layout.WasGiven(Field.CostType) || layout.Has(Field.RowOrder);
        if (isAnswered || findings.Count(file, Finding.RecoveryAdded) <= findings.Count(file, Finding.RecoveryTakenOff))
            return null;

        var header = layout.Expression(Field.CostType);
        var asType = layout.Shape == FileShape.Transactions && !layout.Has(Field.Type)
            ? $"give {Advice.Column(Field.Type, header)} {Advice.Column(Field.CostType, header)}, and translate the other types to 'paid'"
            : "make them negative in the file";
        return file.Doubt(
            RefusalCode.AmbiguousAmounts,
            $"the recoveries under {Rejection.Quote(header)} are positive, and would be added to what is paid. To take them off, {asType}. "
            + $"If they are money out, give {Advice.Column(Field.CostType, header)}.");
    }
}
