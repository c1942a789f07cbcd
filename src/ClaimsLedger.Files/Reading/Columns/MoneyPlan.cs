namespace ClaimsLedger.Files;

/// <summary>
/// Works out a file's amounts from columns such as "Indemnity paid" and "Total reserve". A column is added to another only if its
/// header names a cost type, or the file's own totals prove that it belongs. What is left over is asked about.
/// </summary>
internal sealed class MoneyPlan
{
    private static readonly Field[] OfTotals = [Field.Paid, Field.Outstanding, Field.Incurred];

    private readonly ColumnLayout layout;
    private readonly Dictionary<Field, Candidates> fields = [];
    private readonly List<MoneyHeader> recoveries;
    private readonly List<Equation> equations = [];

    /// <param name="unread">The columns that no field has, and whose headers name an amount.</param>
    public MoneyPlan(ColumnLayout layout, IReadOnlyList<MoneyHeader> unread)
    {
        this.layout = layout;
        var recovered = unread.Where(header => header.IsRecovery).ToList();
        recoveries = recovered.Find(header => header.Span == PaidSpan.ToDate && header.Label is null) is { } total ? [total] : recovered;
        foreach (var field in Fields.All.Where(field => field.IsMoney() && field != Field.Amount && field.BelongsTo(layout.Shape)))
            fields[field] = new Candidates(layout, field, [.. unread.Where(header => header.Field == field && !header.IsRecovery)]);

        if (layout.Shape == FileShape.Snapshots || layout.Amounts == PaidAmounts.Cumulative)
            equations.AddRange(Equations());
    }

    private enum Use
    {
        Whole,
        Parts,
        Both,
    }

    public IReadOnlyList<Tie> Ties => [.. fields.Values.SelectMany(one => one.Ties), .. equations.Select(equation => equation.Tie)];

    /// <summary>Paid plus outstanding is incurred in every row, so no other column can be a part of them.</summary>
    public bool IsProven { get; private set; }

    /// <summary>The unread columns that are known to hold money which is read from others.</summary>
    public HashSet<int> AccountedFor { get; } = [];

    /// <summary>Adds to the layout what the survey has borne out.</summary>
    public void Apply(Func<int, ColumnContent> contentOf)
    {
        var hasRecoveries = recoveries.Exists(header => contentOf(header.Index).HoldsAmounts);
        var proof = equations.Find(equation => equation.Tie.Holds && (equation.RecoverySign == 0 || hasRecoveries));
        IsProven = proof is not null;
        foreach (var (field, candidates) in fields)
            Take(field, candidates, proof is not null && OfTotals.Contains(field) ? proof.Uses[field] : null, contentOf);

        if (proof is { RecoverySign: not 0 })
        {
            foreach (var header in recoveries)
            {
                layout.Infer(
                    new(Field.Paid, header.Index, false, IsSubtracted: proof.RecoverySign < 0) { CostType = MoneyHeader.Recovery });
            }
        }
    }

    private IEnumerable<Equation> Equations()
    {
        var mayNet = recoveries.Count > 0 && !layout.WasGiven(Field.Paid);
        return
            from sign in mayNet ? [0, -1, 1] : (int[])[0]
            from paid in fields[Field.Paid].Uses
            from outstanding in fields[Field.Outstanding].Uses
            from incurred in fields[Field.Incurred].Uses
            let recovered = recoveries.Select(header => header.Index)
            let added = fields[Field.Paid].Columns(paid).Concat(fields[Field.Outstanding].Columns(outstanding))
            let total = fields[Field.Incurred].Columns(incurred)
            select new Equation(
                new() { [Field.Paid] = paid, [Field.Outstanding] = outstanding, [Field.Incurred] = incurred },
                sign,
                new Tie(sign > 0 ? added.Concat(recovered) : added, sign < 0 ? total.Concat(recovered) : total));
    }

    private void Take(Field field, Candidates candidates, Use? proven, Func<int, ColumnContent> contentOf)
    {
        var parts = candidates.Parts.FindAll(header => contentOf(header.Index).HoldsNumbers);
        var whole = candidates.Whole.TrueForAll(header => contentOf(header.Index).HoldsNumbers) ? candidates.Whole : [];
        var hasWhole = layout.Has(field) || whole.Count > 0;
        var subtotals = hasWhole || proven is not null ? [] : candidates.Subtotals.Found(contentOf);
        parts.RemoveAll(subtotals.Contains);
        var areCostTypes = parts.Count > 0 && parts.TrueForAll(header => header.IsCostType);
        var partsAreAll = candidates.PartsTie?.Holds == true && (areCostTypes || parts.Count > 1);
        var use = partsAreAll
            ? Use.Parts
            : proven ?? (hasWhole ? Use.Whole : areCostTypes && !Subtotals.MayOverlap(parts) ? Use.Parts : (Use?)null);
        if (use is null || layout.WasGiven(field))
            return;

        var isTotal = whole.Exists(header => header.Span == PaidSpan.ToDate) || layout.SaysTotal(field);
        if (use == Use.Parts)
            AccountedFor.UnionWith(layout.Drop(field).Concat(whole.Concat(subtotals).Select(header => header.Index)));
        else if (use == Use.Whole && isTotal)
            AccountedFor.UnionWith(parts.Where(header => header.IsCostType).Select(header => header.Index));

        var taken = (use == Use.Parts ? [] : whole).Concat(use == Use.Whole ? [] : parts).ToList();
        foreach (var header in taken)
            layout.Infer(new(field, header.Index, IsNamed: false) { CostType = header.Label, Span = header.Span });
        if (isTotal || taken.Exists(header => header.Span != PaidSpan.Unstated) || field != Field.Paid)
            AccountedFor.UnionWith(candidates.OfOtherSpans);
    }

    private sealed record Equation(Dictionary<Field, Use> Uses, int RecoverySign, Tie Tie);

    /// <summary>The columns that could hold one field: for the whole claim, and by cost type.</summary>
    private sealed class Candidates
    {
        private readonly List<int> read;

        public Candidates(ColumnLayout layout, Field field, List<MoneyHeader> headers)
        {
            read = [.. layout.Columns.Where(column => column.Field == field).Select(column => column.Index)];
            var isSettled = layout.WasGiven(field) || (field == Field.Paid && layout.Has(Field.Amount));
            var chosen = isSettled
                ? []
                : headers.GroupBy(header => header.Label).SelectMany(own => OfOneSpan(layout, field, [.. own])).ToList();
            Whole = read.Count > 0 ? [] : chosen.FindAll(header => header.Label is null);
            Parts = chosen.FindAll(header => header.Label is not null);
            OfOtherSpans = [.. headers.Except(Whole).Except(Parts).Where(IsOfAPeriod).Select(header => header.Index)];
            Subtotals = new Subtotals(Columns(Use.Whole).Any() ? [] : Parts);
            if (Parts.Count > 0 && Columns(Use.Whole).Any())
                PartsTie = new Tie(Columns(Use.Whole), Columns(Use.Parts));
        }

        public List<MoneyHeader> Whole { get; }

        public List<MoneyHeader> Parts { get; }

        /// <summary>The same money again, split at the start of the period.</summary>
        public List<int> OfOtherSpans { get; }

        public Tie? PartsTie { get; }

        public Subtotals Subtotals { get; }

        public IEnumerable<Tie> Ties => PartsTie is null ? Subtotals.Ties : [PartsTie];

        public IEnumerable<Use> Uses => (Columns(Use.Whole).Any(), Parts.Count > 0) switch
        {
            (true, true) => [Use.Whole, Use.Parts, Use.Both],
            (true, false) => [Use.Whole],
            (false, true) => [Use.Parts],
            _ => [],
        };

        public IEnumerable<int> Columns(Use use) => use switch
        {
            Use.Whole => read.Concat(Whole.Select(header => header.Index)),
            Use.Parts => Parts.Select(header => header.Index),
            _ => Columns(Use.Whole).Concat(Columns(Use.Parts)),
        };

        private static bool IsOfAPeriod(MoneyHeader header) => header.Span is PaidSpan.InPeriod or PaidSpan.BeforePeriod;

        // A snapshot wants totals to date, which a bordereau gives in two halves. A transaction wants the period's own payment.
        private static List<MoneyHeader> OfOneSpan(ColumnLayout layout, Field field, List<MoneyHeader> headers)
        {
            List<MoneyHeader> Of(PaidSpan span) => headers.FindAll(header => header.Span == span) is [_] one ? one : [];

            var (toDate, unstated, inPeriod, before) =
                (Of(PaidSpan.ToDate), Of(PaidSpan.Unstated), Of(PaidSpan.InPeriod), Of(PaidSpan.BeforePeriod));
            List<MoneyHeader>[] preferred = (field, layout.Shape) switch
            {
                (Field.Paid, FileShape.Snapshots) =>
                    [toDate, before.Count > 0 && inPeriod.Count > 0 ? [.. before, .. inPeriod] : [], unstated, inPeriod],
                (Field.Paid, _) => [inPeriod, unstated, toDate],
                (Field.Change or Field.IncurredChange, _) => [unstated, inPeriod, toDate],
                _ => [toDate, unstated],
            };
            return Array.Find(preferred, choice => choice.Count > 0) ?? [];
        }
    }
}
