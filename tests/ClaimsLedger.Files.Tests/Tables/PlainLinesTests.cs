using static ClaimsLedger.Files.Tests.Sample;

namespace ClaimsLedger.Files.Tests;

public sealed class PlainLinesTests
{
    [Fact]
    public void Whatever_it_takes_it_splits_as_the_general_reader_does()
    {
        string[] pieces = [",", ",", ",", "\"", "\"\"", "a", "some words", " ", "\n", "\r\n", "\r", "\"x,y\"", "é"];
        var (random, taken) = (new Random(1), 0);
        for (var trial = 0; trial < 600; trial++)
        {
            var text = "h,i\n" + string.Concat(random.GetItems(pieces, random.Next(1, 12))) + "\n";
            if (Rows(new PlainLines(text.ToCharArray(), text.Length, ',', width: 20)) is not { } plain)
                continue;

            using var input = InputFile.From(new MemoryStream(Bytes(text)), "lines.csv");
            Assert.Equal(Rows(new DelimitedText(TextFile.Of(input, null), ',').ReadRows()), plain);
            taken++;
        }

        Assert.InRange(taken, 150, 500);
    }

    private static List<string>? Rows(RowReader reader)
    {
        var rows = new List<string>();
        using (reader)
        {
            while (reader.Read())
            {
                if (reader.Fault is not null)
                    return null;
                var cells = Enumerable.Range(0, reader.Count)
                    .Select(column => reader.IsKnownEmpty(column) ? "" : reader[column].Raw.ToString());
                rows.Add(string.Join('|', cells));
            }
        }

        return rows;
    }
}
