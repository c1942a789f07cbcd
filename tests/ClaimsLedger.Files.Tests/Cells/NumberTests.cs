using System.Globalization;
using static ClaimsLedger.Files.Tests.Sample;

namespace ClaimsLedger.Files.Tests;

public sealed class NumberTests
{
    [Theory]
    [InlineData("1250.5|-3|0.10", "1250.5 -3 0.1")]
    [InlineData("1250,5|-3|0,10", "1250.5 -3 0.1")]
    [InlineData("1,250.50|1,000|12,345,678", "1250.5 1000 12345678")]
    [InlineData("1.250,50|1.000|12.345.678", "1250.5 1000 12345678")]
    [InlineData("1.000|2.500|1.234.567", "1000 2500 1234567")]
    [InlineData("1.000|2.500|0.125", "1 2.5 0.125")]
    [InlineData("1,000|2,500|1234,125", "1 2.5 1234.125")]
    [InlineData("1 250,50|1\u00A0000|2\u202F000", "1250.5 1000 2000")]
    [InlineData("1'250.50|1’000", "1250.5 1000")]
    [InlineData("12,34,567.50|1,000", "1234567.5 1000")]
    [InlineData("$1,250.50|-$3|$-4|($5.00)|$ (6)", "1250.5 -3 -4 -5 -6")]
    [InlineData("1.250,50 €|3,00- €|€ 7", "1250.5 -3 7")]
    [InlineData("EUR 12.50|7 EUR", "12.5 7")]
    [InlineData("(1,250.50)|12.00-|−3|+4|.5", "-1250.5 -12 -3 4 0.5")]
    [InlineData("1e+05|1.5E3|2.5e-1", "100000 1500 0.25")]
    [InlineData("=\"0012\"|  7.25  ", "12 7.25")]
    [InlineData("0.1234567890123456789012|1234567890123.45", "0.1234567890123456789012 1234567890123.45")]
    public void A_column_is_read_in_its_own_form(string cells, string expected) =>
        Assert.Equal(expected.Split(' ').Select(text => decimal.Parse(text, CultureInfo.InvariantCulture)), Amounts(cells));

    [Theory]
    [InlineData("12x")]
    [InlineData("1,23,4")]
    [InlineData("1.2.3")]
    [InlineData("12 34")]
    [InlineData("5%")]
    [InlineData("1.5k")]
    [InlineData("2 MIO")]
    [InlineData("100 CR")]
    [InlineData("--5")]
    [InlineData("(-5)")]
    [InlineData("(5")]
    [InlineData("Infinity")]
    [InlineData("1e400")]
    [InlineData("#REF!")]
    [InlineData("12,50")]
    [InlineData("99999999999999")]
    public void What_is_not_an_amount_of_the_column_is_a_bad_row(string cell) =>
        Refused(() => Amounts($"10.25|20.75|{cell}"), "claims.csv, row 4, column 'amount'", cell);

    [Theory]
    [InlineData("1.234|500", "1234")]
    [InlineData("1,234|500", "1.234")]
    public void A_mark_before_three_digits_needs_the_option_if_nothing_else_tells(string cells, string withComma)
    {
        Refused(() => Amounts(cells), "row 2, column 'amount'", "--decimal");
        Assert.Equal(withComma, Amounts(cells, Map("{'reading':{'decimalMark':'comma'}}"))[0].ToString(CultureInfo.InvariantCulture));
    }

    [Fact]
    public void In_a_comma_separated_file_the_point_is_taken_and_the_result_says_so()
    {
        var (claims, notes) = Fold("claimId,type,date,amount\nA,paid,2024-01-01,1.234\nA,paid,2024-01-02,\"2,000\"");
        Assert.Equal(2001.234m, claims[0].Latest.Paid);
        notes.Says("assumed-decimal-mark", "'1.234'", "--decimal comma");
    }

    [Fact]
    public void The_last_row_of_a_long_file_can_decide_the_first()
    {
        var amounts = Amounts(string.Join('|', ["1.500", .. Enumerable.Repeat("7", 3_000), "2,25"]));
        Assert.Equal((1500m, 2.25m), (amounts[0], amounts[^1]));
    }

    [Fact]
    public void Another_column_settles_one_that_does_not_tell() => Assert.Equal(
        ["2024-01-01 open 1500/20.5"],
        Days("claimId;type;date;amount;outstanding\nA;paid;2024-01-01;1.500;\nA;case-estimate-changed;2024-01-01;;20,50"));

    [Fact]
    public void A_column_with_both_marks_is_refused_even_if_bad_rows_are_skipped() =>
        Refused(() => Fold(File("10.25|20,75|1.500"), skip: true), "'20,75' has a decimal comma", "'10.25' in row 2");

    [Fact]
    public void Amounts_with_different_currency_signs_are_never_added() => Refused(() => Amounts("$5|€7"), "row 3", "another currency");

    private static string File(string cells) =>
        "claimId;type;date;amount\n" + string.Join('\n', cells.Split('|').Select(cell => $"A;paid;2024-01-01;{cell}"));

    private static decimal[] Amounts(string cells, FileMap? map = null) =>
        [.. Events(File(cells), "A", map).Cast<Claims.Paid>().Select(payment => payment.Amount)];
}
