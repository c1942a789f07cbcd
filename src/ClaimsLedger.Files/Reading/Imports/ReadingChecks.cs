using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using static System.FormattableString;

namespace ClaimsLedger.Files;

/// <summary>What can be said of a file once all its rows have been seen.</summary>
internal static class ReadingChecks
{
    /// <exception cref="RefusalException">The meaning of the rows, or of their amounts, is in doubt.</exception>
    public static void RequireClear(ClaimFile file)
    {
        if (MayBeEvents(file) && file.Profile.FirstBareRow is { } bare)
        {
            var advice = !file.Layout!.HasMoney && file.Unread!.OfAmounts.ToList() is [_, ..] amounts
                ? $"name their columns, as in {Advice.Column(Field.Paid, string.Join(" + ", amounts))}."
                : "give --shape transactions.";
            throw file.Refuse(RefusalCode.UnknownColumn, bare, field: null, "it has no amount, and no column says what happened. "
                + $"For events, name that column with --column type=HEADER. For payments and estimates, {advice}");
        }

        if (file.Profile is { FirstPositiveRecovery: { } positive, FirstNegativeRecovery: { } negative })
        {
            throw file.Refuse(
                RefusalCode.AmbiguousAmounts,
                negative,
                Field.Amount,
                Invariant($"this recovery is negative, but the one in row {positive} is positive. Under 'codes' in a --map file, ")
                + "translate the type to 'recovery' if money in is positive, or to 'paid' if it is negative.");
        }

        if (MayBeSnapshots(file))
        {
            throw file.Input.Refuse(
                RefusalCode.AmbiguousAmounts,
                "its rows all have one date, or month ends, so their amounts may be totals to that date and not payments. "
                + "Give --column extractDate=date for totals, or --amounts incremental for payments.");
        }

        if (file.Shape == FileShape.Transactions && file.Profile.FirstNegativeLevel is var (row, field) && !file.Layout!.WasGiven(field))
        {
            var movement = field == Field.Outstanding ? Field.Change : Field.IncurredChange;
            throw file.Refuse(
                RefusalCode.AmbiguousAmounts,
                row,
                field,
                "it is below zero, so the column may hold movements and not levels. "
                + $"Name it with --column {movement.Name()}=HEADER for movements, or --column {field.Name()}=HEADER for levels.");
        }
    }

    /// <exception cref="RefusalException">With no ledger to add the files to, all their claims would be held.</exception>
    public static void RequireClaims(IReadOnlyList<ClaimFile> files)
    {
        if (files.All(file => file.HasOnlyMovements))
        {
            throw files[0].Input.Refuse(
                RefusalCode.UnknownColumn,
                "no column says when a claim occurred or was reported, so all would be held. "
                + "Name one with --column type=HEADER, or two with --column occurred=HEADER and --column reported=HEADER, "
                + "or give the claims' own file too.");
        }
    }

    public static IEnumerable<Note> NearlySameSegments(IEnumerable<string> segments) =>
        segments.Order(StringComparer.Ordinal).GroupBy(segment => Header.Key(segment)).Where(alike => alike.Count() > 1).Take(5)
            .Select(alike => new Note(
                NoteCode.SimilarSegments,
                $"The segments {string.Join(" and ", alike.Take(3).Select(segment => Rejection.Quote(segment)))} are kept apart. "
                + "If they are one, translate them under 'codes' in a --map file."));

    public static IEnumerable<Note> Notes(ClaimFile file, bool withReading, bool isOneOfSeveral)
    {
        var name = file.Input.Name;
        if (file.Profile.IsNewestFirst && file.Shape != FileShape.Snapshots)
            yield return new Note(NoteCode.NewestFirst, $"{name} is sorted newest first, so the rows of one day count from the bottom up.");
        if (file is not { Layout: { } layout, Table: { } table })
            yield break;

        foreach (var note in file.Unread!.Notes())
            yield return note;
        if (withReading && (file.Shape != FileShape.Events || layout.Columns.Any(column => !column.IsNamed)))
        {
            var columns = layout.Columns.Select(column => $"{column.FieldName} from {Rejection.Quote(table.Headers[column.Index])}");
            yield return new Note(
                NoteCode.FileReading,
                $"{name} was read as {(isOneOfSeveral ? layout.ShapeName : FileReading.ShapeOf(file))}: {string.Join(", ", columns)}.");
        }

        var unused = layout.Unused.Except(["position", "recordedAt"]).Select(header => Rejection.Quote(header)).ToList();
        if (withReading && unused.Count > 0)
        {
            yield return new Note(
                NoteCode.UnusedColumns, $"{name}: not read: {string.Join(", ", unused.Take(30))}{(unused.Count > 30 ? " and more" : "")}.");
        }

        if (file.Fingerprint is not null)
        {
            yield return new Note(
                NoteCode.NumberedClaims,
                $"{name} has no column of claim ids, so its claims are numbered by their rows, and a later extract cannot update them.");
        }

        if (file.Shape == FileShape.Snapshots && !layout.Has(Field.ExtractDate) && layout.Has(Field.Paid) && !isOneOfSeveral)
        {
            var dating = layout.Has(Field.Settled)
                ? "a settled claim's money is dated at its settlement, and the rest at the extract date"
                : "all its money is dated at the extract date";
            yield return new Note(
                NoteCode.NoPaidDevelopment, $"{name} has no payment dates, so alone it gives no paid development: {dating}.");
        }
    }

    // Taken for transactions, an event file without its types would lose every loss date, report and closing.
    private static bool MayBeEvents(ClaimFile file) =>
        file is { HasOnlyMovements: true, Map.Shape: null, Layout: { } layout } && !layout.Has(Field.Status) && !layout.Has(Field.Settled);

    // Taken for transactions, each month's totals would be added to the last.
    private static bool MayBeSnapshots(ClaimFile file) =>
        file is { Shape: FileShape.Transactions, Map: { Shape: null, Amounts: null }, Layout: { Amounts: PaidAmounts.Incremental } layout }
        && file.Profile is { Rows: > 1 } and ({ HasOneDate: true } or { HasOnlyMonthEnds: true })
        && layout.Has(Field.Occurred) && layout.Has(Field.Paid) && !layout.Has(Field.Type)
        && layout.Columns.Any(column => column is { Field: Field.Date, IsNamed: true } && !layout.WasGiven(Field.Date));
}
