using System.Text.RegularExpressions;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Files;

/// <param name="Attribute">The attribute's name, where the column holds one attribute and not a JSON object of them.</param>
/// <param name="IsNamed">The user named the column, or its header is the field's own name.</param>
/// <param name="IsSubtracted">The column is taken away in a sum such as <c>Paid - Recoveries</c>.</param>
internal sealed record MappedColumn(Field Field, int Index, bool IsNamed, string? Attribute = null, bool IsSubtracted = false)
{
    /// <summary>That of all the money in the column.</summary>
    public string? CostType { get; init; }

    public PaidSpan Span { get; init; }

    public string FieldName => Attribute is not null ? ColumnLayout.AttributePrefix + Attribute
        : CostType is not null ? $"{Field.Name()}.{CostType}"
        : Field.Name();
}

/// <summary>Which column holds which field, and so what shape the file has.</summary>
internal sealed partial class ColumnLayout
{
    public const string AttributePrefix = "attributes.";

    private readonly FileTable table;
    private readonly List<MappedColumn> columns = [];
    private readonly HashSet<Field> given = [];
    private readonly HashSet<int> outranked = [];
    private readonly FileMap map;

    /// <exception cref="RefusalException">A field that the shape needs has no column, or two columns fit one field.</exception>
    public ColumnLayout(FileTable table, FileMap map)
    {
        (this.table, this.map) = (table, map);
        foreach (var (name, header) in map.Columns)
            AddGiven(name, header);
        AddGuesses();
        AddLikely();
        ShareLossDate();
        LeaveCostTypesOpen();
        Shape = map.Shape ?? GuessShape();

        if (columns.Find(column => given.Contains(column.Field) && !column.Field.BelongsTo(Shape)) is { } stray)
            throw Refuse($"the field '{stray.FieldName}' has no place in a file of {ShapeName}. Leave it out, or give --shape.");

        // In an extract, "Source" is as often the channel by which a claim came in.
        columns.RemoveAll(column => !column.Field.BelongsTo(Shape)
            || (column.Field == Field.Source && Shape != FileShape.Events && !given.Contains(Field.Source)));
        var before = columns.ConvertAll(column => column.Index);
        SettleRivals();
        outranked.UnionWith(before.Where(index => !Reads(index)));
        RequireFields();
    }

    public FileShape Shape { get; }

    public string ShapeName => Shape.ToString().ToLowerInvariant();

    /// <summary>As the user says, or else the headers. Where neither does, a snapshot holds totals and a transaction a payment.</summary>
    public PaidAmounts Amounts => map.Amounts ?? Of(Field.Paid) switch
    {
        [_, ..] paid when paid.TrueForAll(column => column.Span == PaidSpan.InPeriod) => PaidAmounts.Incremental,
        var paid when Shape == FileShape.Snapshots || paid.Exists(SaysCumulative) => PaidAmounts.Cumulative,
        _ => PaidAmounts.Incremental,
    };

    public IReadOnlyList<MappedColumn> Columns => columns;

    /// <summary>Some column is read on other grounds than a usual name, so another version may have read the file otherwise.</summary>
    public bool IsInferred { get; private set; }

    /// <summary>Its amounts can have been read in no other way, so where they differ from the ledger the file was corrected.</summary>
    public bool IsPlain => !IsInferred && !given.Any(one => one.IsMoney() || one is Field.Part or Field.CostType)
        && (Shape != FileShape.Snapshots || map.Amounts is null);

    public bool HasMoney => columns.Exists(column => column.Field.IsMoney());

    /// <summary>The columns that no field has, and of which the user has said nothing.</summary>
    public IEnumerable<int> OpenColumns => Enumerable.Range(0, table.Headers.Count).Where(index =>
        !Reads(index) && !IsIgnored(table.Headers[index]) && table.Headers[index] is not ("position" or "recordedAt"));

    public IEnumerable<string> Unused =>
        table.Headers.Where((header, index) => header.Length > 0 && !columns.Exists(column => column.Index == index));

    public string HeadersRemark => $"The headers, in row {Math.Max(1, table.HeaderRow)}, are {table.ListHeaders()}.";

    public bool Has(Field field) => columns.Exists(column => column.Field == field);

    public bool WasGiven(Field field) => given.Contains(field);

    public int? IndexOf(Field? field) => columns.Find(column => column.Field == field)?.Index;

    public static bool IsSum(string expression) => Operator().IsMatch(expression);

    public bool Reads(int index) => columns.Exists(column => column.Index == index);

    /// <summary>Whether a column lost its field to one with a better header.</summary>
    public bool WasOutranked(int index) => outranked.Contains(index);

    public bool SaysTotal(Field field) =>
        Of(field).Exists(column => MoneyHeader.Of(0, table.Headers[column.Index])?.Span == PaidSpan.ToDate);

    /// <summary>A field's columns as <c>--column</c> would give them.</summary>
    public string Expression(Field field) => Expression(Of(field));

    public string Expression(IEnumerable<MappedColumn> terms) => string.Concat(terms.Select((column, place) =>
        SignOf(column, isFirst: place == 0) + table.Headers[column.Index]));

    public void Infer(MappedColumn column)
    {
        columns.Add(column);
        IsInferred = true;
    }

    /// <returns>The columns that the field had.</returns>
    public List<int> Drop(Field field)
    {
        var dropped = Of(field).ConvertAll(column => column.Index);
        columns.RemoveAll(column => column.Field == field);
        return dropped;
    }

    [GeneratedRegex("(?:^| )([-+]) ")]
    private static partial Regex Operator();

    private static string SignOf(MappedColumn term, bool isFirst) => (term.IsSubtracted, isFirst) switch
    {
        (true, true) => "- ",
        (true, false) => " - ",
        (false, true) => "",
        (false, false) => " + ",
    };

    private List<MappedColumn> Of(Field field) => columns.FindAll(column => column.Field == field);

    private bool IsIgnored(string header) => map.Ignore.Any(ignored => Header.Key(ignored) == Header.Key(header));

    private bool SaysCumulative(MappedColumn column) =>
        column.Span == PaidSpan.ToDate || HeaderSynonyms.SaysCumulative(table.Headers[column.Index]);

    private static string? AttributeIn(string name) =>
        name.StartsWith(AttributePrefix, StringComparison.OrdinalIgnoreCase) && name[AttributePrefix.Length..] is [_, ..] key ? key : null;

    private void AddGiven(string name, string header)
    {
        var attribute = AttributeIn(name);
        var costType = name.Split('.', 2) is [var amount, [_, ..] type] && Fields.Named(amount)?.IsMoney() == true ? type : null;
        var field = attribute is not null
            ? Field.Attributes
            : Fields.Named(costType is null ? name : name.Split('.')[0]) ?? throw new RefusalException(
            RefusalCode.UnknownField,
            $"{Rejection.Quote(name)} is not a field. "
            + $"Choose from {string.Join(", ", Fields.All.Select(Fields.Name))}, {AttributePrefix}NAME, and an amount's "
            + "such as paid.expense.");
        if (attribute is null)
            given.Add(field);
        if (header.Length == 0)
            return;

        var maySum = field.IsMoney() || field is Field.ClaimId or Field.Part;
        foreach (var (index, isSubtracted) in maySum ? TermsOf(header) : [(table.ColumnOf(header), false)])
            columns.Add(new MappedColumn(field, index, IsNamed: true, attribute, isSubtracted) { CostType = costType });
    }

    // A header may itself hold a sign, as "Paid - Fees" does, so the longest run of terms that is a header is taken as one.
    private IEnumerable<(int Index, bool IsSubtracted)> TermsOf(string expression)
    {
        var pieces = Operator().Split(expression);
        for (var start = pieces[0].Length == 0 ? 2 : 0; start < pieces.Length;)
        {
            var end = Enumerable.Range(start, pieces.Length - start)
                .LastOrDefault(last => table.Headers.Contains(string.Join(' ', pieces[start..(last + 1)])), start);
            yield return (table.ColumnOf(string.Join(' ', pieces[start..(end + 1)])), start > 0 && pieces[start - 1] == "-");
            start = end + 2;
        }
    }

    private void AddGuesses()
    {
        foreach (var index in OpenColumns.Union(TermsOfSums()).ToList())
        {
            var header = table.Headers[index];
            if (AttributeIn(header) is { } attribute)
                columns.Add(new MappedColumn(Field.Attributes, index, IsNamed: true, attribute));
            else if (HeaderSynonyms.FieldOf(header) is { } field && !given.Contains(field) && !IsByChance(field, header))
                columns.Add(new MappedColumn(field, index, IsNamed: Header.Key(header) == Header.Key(field.Name())));
        }
    }

    // With paid given as "Incurred - Reserve", the reserve is still what is outstanding.
    private IEnumerable<int> TermsOfSums() =>
        from term in columns
        where term.Field is Field.Paid or Field.Outstanding or Field.Incurred && Of(term.Field).Exists(other => other.IsSubtracted)
        where HeaderSynonyms.FieldOf(table.Headers[term.Index]) is Field.Paid or Field.Outstanding
        where !IsIgnored(table.Headers[term.Index])
        select term.Index;

    // Outside an export, a column of that name is more likely a date or a balance.
    private static bool IsByChance(Field field, string header) => field == Field.Opening && header != Field.Opening.Name();

    private void AddLikely()
    {
        foreach (var (field, keys) in HeaderSynonyms.LikelyKeys.Where(entry => !Has(entry.Field) && !given.Contains(entry.Field)))
        {
            var isOfEvents = Has(Field.Type) && Has(Field.Date) && !Has(Field.Occurred) && !Has(Field.Paid) && field.IsDate();
            var found = keys.SelectMany(key => OpenColumns.Where(index => Header.Key(table.Headers[index]) == key)).Take(1).ToList();
            if (found is [var index] && !isOfEvents && !(field == Field.ExtractDate && Has(Field.Date)))
                Infer(new MappedColumn(field, index, IsNamed: false));
        }
    }

    // A file with no report dates gives its loss dates for them, which are still the loss dates.
    private void ShareLossDate()
    {
        if (Has(Field.Occurred) || given.Contains(Field.Occurred) || IndexOf(Field.Reported) is not { } index)
            return;

        var header = table.Headers[index];
        var isLikely = HeaderSynonyms.LikelyKeys.Any(entry => entry.Field == Field.Occurred && entry.Keys.Contains(Header.Key(header)));
        if (isLikely || HeaderSynonyms.FieldOf(header) == Field.Occurred)
            columns.Add(new MappedColumn(Field.Occurred, index, IsNamed: false));
    }

    // "Paid loss" is all that is paid, until "Paid expense" stands beside it.
    private void LeaveCostTypesOpen()
    {
        var others = OpenColumns.Select(CostTypeOf).OfType<MoneyHeader>().Select(header => header.Field).ToHashSet();
        columns.RemoveAll(column => !given.Contains(column.Field) && others.Contains(column.Field) && CostTypeOf(column.Index) is not null);

        MoneyHeader? CostTypeOf(int index) =>
            MoneyHeader.Of(index, table.Headers[index]) is { Label: not null, IsCostType: true } header ? header : null;
    }

    private FileShape GuessShape()
    {
        if (!Has(Field.Date) || (WasGiven(Field.ExtractDate) && Has(Field.ExtractDate)))
            return Has(Field.Occurred) || Has(Field.Reported) || !Has(Field.Type) ? FileShape.Snapshots : FileShape.Events;
        Field[] ofExtracts = [Field.Occurred, Field.Reported, Field.Settled, Field.Paid, Field.IncurredChange];
        return Has(Field.Type) && !ofExtracts.Any(Has) && map.Amounts != PaidAmounts.Cumulative ? FileShape.Events : FileShape.Transactions;
    }

    private void SettleRivals()
    {
        foreach (var rivals in columns.Where(column => !given.Contains(column.Field)).GroupBy(column => column.FieldName).ToList())
        {
            // "Paid" beside "Paid to date" is the month's payments, which a snapshot must not take for its total.
            var best = Shape == FileShape.Snapshots && rivals.Any(SaysCumulative) ? rivals.Where(SaysCumulative)
                : rivals.Any(column => column.IsNamed) ? rivals.Where(column => column.IsNamed)
                : rivals;
            if (best.ToList() is [var one, var other, ..])
                throw Ambiguous(one, other, $"'{rivals.Key}'. Choose with --column {rivals.Key}=HEADER");
            var kept = best.Single();
            columns.RemoveAll(column => column != kept && rivals.Contains(column));
        }

        if (Of(Field.Amount) is [var amount, ..] && Of(Field.Paid) is [var paid, ..] && !(WasGiven(Field.Amount) && WasGiven(Field.Paid)))
        {
            var dropped = WasGiven(Field.Paid) ? Field.Amount
                : WasGiven(Field.Amount) || SaysCumulative(paid) ? Field.Paid
                : throw Ambiguous(amount, paid, "the payment. Choose with --column amount=HEADER or --column paid=HEADER");
            columns.RemoveAll(column => column.Field == dropped);
        }
    }

    private void RequireFields()
    {
        Field[] needed = Shape switch
        {
            FileShape.Events => [Field.ClaimId, Field.Type, Field.Date],
            FileShape.Transactions => [Field.ClaimId, Field.Date],
            _ => Has(Field.ExtractDate) ? [Field.ClaimId, Field.Occurred, Field.Reported] : [Field.Occurred, Field.Reported],
        };
        if (Shape == FileShape.Snapshots && map.Shape is null && !Has(Field.Occurred) && !Has(Field.Reported))
        {
            throw Refuse(
                "no column is known as 'date', for events or transactions, or as 'occurred', for one row a claim. "
                + $"Name the columns with --column FIELD=HEADER. {HeadersRemark}");
        }

        if (needed.Where(field => !Has(field)).Select(Fields.Name).ToList() is [var first, ..] lacking)
        {
            var standIn = lacking is ["reported"]
                ? $", or if there is none give {Advice.Column(Field.Reported, Expression(Field.Occurred))}"
                : "";
            throw Refuse(
                $"a file of {ShapeName} needs a column for {string.Join(" and ", lacking.Select(name => $"'{name}'"))}. "
                + $"Name it with --column {first}=HEADER{standIn}. {HeadersRemark}");
        }
    }

    private RefusalException Ambiguous(MappedColumn one, MappedColumn other, string what) => table.File.Refuse(
        RefusalCode.AmbiguousColumn,
        $"both {Rejection.Quote(table.Headers[one.Index])} and {Rejection.Quote(table.Headers[other.Index])} could be {what}.");

    private RefusalException Refuse(string cause) => table.File.Refuse(RefusalCode.UnknownColumn, cause);
}
