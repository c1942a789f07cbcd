using ClaimsLedger.Claims;

namespace ClaimsLedger.Bus.Tests;

public class BusAddressTests
{
    [Theory]
    [InlineData("amqp://localhost", "amqp://localhost:5672/")]
    [InlineData("amqp://u:hunter2@localhost:5000/", "amqp://localhost:5000/")]
    [InlineData("amqp://u:hunter2@localhost/%2F", "amqp://localhost:5672/")]
    [InlineData("amqps://u:hunter2%40@localhost/claims", "amqps://localhost:5671/claims")]
    [InlineData("amqp://u:hunter2,x@one,two:5673/claims", "amqp://one:5672,two:5673/claims")]
    public void An_address_is_shown_without_its_password(string text, string shown) =>
        Assert.Equal(shown, BusAddress.Parse(text).ToString());

    [Theory]
    [InlineData("u:hunter2@localhost")]
    [InlineData("http://u:hunter2@localhost")]
    [InlineData("amqp://u:hunter2@localhost/a/b")]
    [InlineData("amqp://u:12/hunter2@localhost")]
    [InlineData("amqp://u:hunter2@localhost:port")]
    public void A_bad_address_is_refused_without_being_repeated(string text) =>
        Assert.DoesNotContain(
            "hunter2", Assert.Throws<RefusalException>(() => BusAddress.Parse(text)).ToString(), StringComparison.Ordinal);
}
