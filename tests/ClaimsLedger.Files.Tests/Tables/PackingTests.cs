namespace ClaimsLedger.Files.Tests;

public sealed class PackingTests
{
    [Fact]
    public void Values_come_back_as_they_were_written_at_their_extremes()
    {
        long[] numbers = [0, 127, 128, -1, long.MaxValue, long.MinValue];
        decimal[] amounts = [0, 0.00m, -1250.50m, 4_294_967_296m, 1e-28m, decimal.MaxValue, decimal.MinValue];
        string[] texts = ["", "Zoë 😀", new('€', 300)];
        var bytes = new byte[2_000];
        var to = new PackedWriter(bytes);
        foreach (var number in numbers)
            to.Number(number);
        foreach (var amount in amounts)
            to.Amount(amount);
        foreach (var text in texts)
            to.Text(text);

        var from = new PackedReader(bytes);
        foreach (var number in numbers)
            Assert.Equal(number, from.Number());
        foreach (var amount in amounts)
            Assert.Equal(decimal.GetBits(amount), decimal.GetBits(from.Amount()));
        foreach (var text in texts)
            Assert.Equal(text, from.Text());
        Assert.Equal(to.Length, from.Position);
    }
}
