using ClaimsLedger.Claims;

namespace ClaimsLedger.Web.Tests;

/// <summary>What is typed or pasted into the review's grids.</summary>
public class GridTextTests
{
    [Theory]
    [InlineData("1.05", 1.05)]
    [InlineData("1,05", 1.05)]
    [InlineData("1,050", 1.05)]
    [InlineData(" 1,234.5 ", 1234.5)]
    public void A_factor_may_have_either_decimal_mark(string text, double factor) => Assert.Equal(factor, GridText.Factor(text, "It"));

    [Theory]
    [InlineData("1.234,5")]
    [InlineData("1,05.3")]
    [InlineData("0")]
    [InlineData("NaN")]
    public void A_factor_that_could_be_misread_is_refused(string text) =>
        Assert.Contains(text, Assert.Throws<RefusalException>(() => GridText.Factor(text, "It")).Message, StringComparison.Ordinal);
}
