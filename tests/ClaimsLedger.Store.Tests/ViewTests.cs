using System.Text.RegularExpressions;
using ClaimsLedger.Servers;
using ClaimsLedger.Testing;

namespace ClaimsLedger.Store.Tests;

public partial class ViewTests(PostgresServer postgres) : LedgerTest(postgres)
{
    private static string Manual => File.ReadAllText(Path.Combine(Checkout.Root, "docs", "sql-views.md"));

    [Fact]
    public async Task The_views_give_the_figures_of_a_small_ledger()
    {
        await ImportAsync(
        [
            .. ClaimScript.Events(
                "A", "2019-12-05 occurred", "2020-01-10 reported",
                "2020-01-11 case-estimate-changed outstanding=500", "2020-03-01 paid amount=120.50"),
            .. ClaimScript.Events("B", "2020-01-05 occurred", "2020-01-06 reported", "2020-03-09 settled amount=30"),
            .. ClaimScript.Events("held", "2020-01-05 paid amount=9"),
        ]);

        Assert.Equal(
            "A open 120.50 379.50 500.00; B settled 30 0 30; held open 9 0 9 no-reported",
            await RowsAsync("claim_id, status, paid, outstanding, incurred, hold", "claims"));
        Assert.Equal(
            "2019-12-01 1 0 1 0; 2019-12-01 3 120.50 0 0; 2020-01-01 0 0 1 0; 2020-01-01 2 30 0 1",
            await RowsAsync("origin_month, development_month, paid, reported, finalised", "movements"));
        Assert.Equal(
            "2020-01-01 0 500 2; 2020-03-01 150.50 379.50 1", await RowsAsync("calendar_month, paid, outstanding, open", "balances"));
        Assert.Equal(
            "4 default A-4 paid 2020-03-01 120.50",
            await RowsAsync("position, source, event_id, type, date, amount", "events where amount > 100"));
        Assert.Equal("8 8 00:00:00", await RowsAsync("position, projected_position, lag", "status"));
    }

    [Fact]
    public async Task The_manual_names_every_column_and_its_queries_run()
    {
        await ImportAsync(Claim("A", 100));
        var columns = (string[])(await SqlAsync("""
            select array_agg(column_name::text)
            from information_schema.columns join information_schema.views using (table_schema, table_name)
            where table_schema = 'claimsledger'
            """))!;

        Assert.All(columns, column => Assert.Contains($"`{column}`", Manual, StringComparison.Ordinal));
        Assert.NotEmpty(Queries().Matches(Manual));
        foreach (Match query in Queries().Matches(Manual))
            Assert.NotNull(await SqlAsync(query.Groups[1].Value));
    }

    private Task<object?> RowsAsync(string columns, string view) => SqlAsync($"""
        select string_agg(line, '; ' order by line collate "C")
        from (select concat_ws(' ', {columns}) as line from claimsledger.{view}) as lines
        """);

    [GeneratedRegex("```sql\n(select.*?)```", RegexOptions.Singleline)]
    private static partial Regex Queries();
}
