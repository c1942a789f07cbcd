using System.Text.RegularExpressions;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Files;

/// <param name="Attribute">The attribute's name, where the column holds one attribute and not a JSON object of them.</param>
/// <param name="IsNamed">The user named the column, or its header is the field's own name.</param>
/// <param name="IsSubtracted">The column is taken away in a sum such as <c>Paid - Recoveries</c>.</param>
internal sealed record MappedColumn(Field Field, int Index, bool IsNamed, string? Attribute = null, bool IsSubtracted = false)
{
    public string FieldName => Attribute is null ? Field.Name() : ColumnLayout.AttributePrefix + Attribute;
}

/// <summary>Which column holds which field, and so what shape the file has.</summary>
internal sealed partial class ColumnLayout
{
    public const string AttributePrefix = "attributes.";

    private readonly FileTable table;
    private readonly List<MappedColumn> columns = [];
    private readonly HashSet<Field> given = [];

    /// <exception cref="RefusalException">A field that the shape needs has no column, or two columns fit one field.</exception>
    public ColumnLayout(FileTable table, FileMap map)
    {
        this.table = table;
        foreach (var (name, header) in map.Columns)
            AddGiven(name, header);
        AddGuesses(map);
        Shape = map.Shape ?? GuessShape(map);

        if (columns.Find(column => given.Contains(column.Field) && !column.Field.BelongsTo(Shape)) is { } stray)
            throw Refuse($"the field '{stray.FieldName}' has no place in a file of {ShapeName}. Leave it out, or give --shape.");

        // In an extract, "Source" is as often the channel by which a claim came in.
        columns.RemoveAll(column => !column.Field.BelongsTo(Shape)
            || (column.Field == Field.Source && Shape != FileShape.Events && !given.Contains(Field.Source)));
        SettleRivals();
        RequireFields(map);
        Amounts = map.Amounts ?? (Of(Field.Paid).Any(SaysCumulative) ? PaidAmounts.Cumulative : PaidAmounts.Incremental);
    }

    public FileShape Shape { get; }

    public string ShapeName => Shape.ToString().ToLowerInvariant();

    public PaidAmounts Amounts { get; }

    public IReadOnlyList<MappedColumn> Columns => columns;

    public IEnumerable<string> Unused =>
        table.Headers.Where((header, index) => header.Length > 0 && !columns.Exists(column => column.Index == index));

    private string HeadersRemark => $"The headers, in row {Math.Max(1, table.HeaderRow)}, are {table.ListHeaders()}.";

    public bool Has(Field field) => columns.Exists(column => column.Field == field);

    public bool WasGiven(Field field) => given.Contains(field);

    public int? IndexOf(Field? field) => columns.Find(column => column.Field == field)?.Index;

    [GeneratedRegex(" ([-+]) ")]
    private static partial Regex Operator();

    private List<MappedColumn> Of(Field field) => columns.FindAll(column => column.Field == field);

    private bool SaysCumulative(MappedColumn column) => HeaderSynonyms.SaysCumulative(table.Headers[column.Index]);

    private static string? AttributeIn(string name) =>
        name.StartsWith(AttributePrefix, StringComparison.OrdinalIgnoreCase) && name[AttributePrefix.Length..] is [_, ..] key ? key : null;

    private void AddGiven(string name, string header)
    {
        var attribute = AttributeIn(name);
        var field = attribute is not null ? Field.Attributes : Fields.Named(name) ?? throw new RefusalException(
            RefusalCode.UnknownField,
            $"{Rejection.Quote(name)} is not a field. "
            + $"Choose from {string.Join(", ", Fields.All.Select(Fields.Name))} and {AttributePrefix}NAME.");
        if (attribute is null)
            given.Add(field);
        if (header.Length == 0)
            return;

        var terms = field.IsMoney() && !table.Headers.Contains(header) ? Operator().Split(header) : [header];
        for (var i = 0; i < terms.Length; i += 2)
            columns.Add(new MappedColumn(field, table.ColumnOf(terms[i]), IsNamed: true, attribute, i > 0 && terms[i - 1] == "-"));
    }

    private void AddGuesses(FileMap map)
    {
        var taken = columns.Select(column => column.Index).ToHashSet();
        foreach (var (index, header) in table.Headers.Index())
        {
            if (taken.Contains(index) || map.Ignore.Any(ignored => Header.Key(ignored) == Header.Key(header)))
                continue;
            if (AttributeIn(header) is { } attribute)
                columns.Add(new MappedColumn(Field.Attributes, index, IsNamed: true, attribute));
            else if (HeaderSynonyms.FieldOf(header) is { } field && !given.Contains(field))
                columns.Add(new MappedColumn(field, index, IsNamed: Header.Key(header) == Header.Key(field.Name())));
        }
    }

    private FileShape GuessShape(FileMap map)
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

    private void RequireFields(FileMap map)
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

        var hasMoney = Shape == FileShape.Events || columns.Exists(column => column.Field.IsMoney()) || WasGiven(Field.Paid);
        if (needed.Where(field => !Has(field)).Concat(hasMoney ? [] : [Field.Paid]).Select(Fields.Name).ToList() is [var first, ..] lacking)
        {
            throw Refuse(
                $"a file of {ShapeName} needs a column for {string.Join(" and ", lacking.Select(name => $"'{name}'"))}. "
                + $"Name it with --column {first}=HEADER{(hasMoney ? "" : ", or give --column paid= if the file has no amounts")}. "
                + HeadersRemark);
        }
    }

    private RefusalException Ambiguous(MappedColumn one, MappedColumn other, string what) => table.File.Refuse(
        RefusalCode.AmbiguousColumn,
        $"both {Rejection.Quote(table.Headers[one.Index])} and {Rejection.Quote(table.Headers[other.Index])} could be {what}.");

    private RefusalException Refuse(string cause) => table.File.Refuse(RefusalCode.UnknownColumn, cause);
}
