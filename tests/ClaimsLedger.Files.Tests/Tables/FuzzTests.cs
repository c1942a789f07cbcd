using System.IO.Compression;
using ClaimsLedger.Claims;
using static ClaimsLedger.Files.Tests.Sample;

namespace ClaimsLedger.Files.Tests;

/// <summary>Seeded damage to sound files. Each must give a result or a refusal; any other exception fails the test.</summary>
public sealed class FuzzTests
{
    private const int Hung = 120_000;

    private static readonly string[] Splinters =
    [
        ",", ";", "\t", "\"", "\n", "\r", "\0", "-", "(", ".", "{", "}", "[", "]", ":", "'", "=", "\\", "\\ud800", "é", "€",
        "NA", "Total", "e99", "0", "99999999999999999999999999999", "9999-12-31", "31/12/99", "45000", "T25:61", "null",
        "retracted", "recovery", "closed", "-9223372036854775808",
    ];

    private static readonly DateOnly Day = new(2024, 1, 15);

    private static readonly Sheet[] Shapes =
    [
        new(["eventId", "claimId", "type", "date", "amount", "retracts"], [
            ["1", "A", "occurred", Day, null, null], ["2", "A", "reported", Day, null, null],
            ["3", "A", "paid", Day.AddDays(20), 1250.5m, null],
            ["4", "A", "retracted", Day, null, "3"], ["5", "A", "settled", Day.AddDays(40), 7m, null]]),
        new(["claim", "loss date", "reported", "closed", "date", "type", "paid to date", "reserve", "seq", "attributes.x"], [
            ["A", Day, Day, null, Day, "reserve", 0m, 500m, "1", "p"],
            ["A", Day, Day, null, Day.AddDays(9), "payment", 100m, 400m, "2", "q"],
            ["B", Day, Day, Day.AddDays(30), Day.AddDays(30), "payment", 80.25m, 0m, "3", "p"]]),
        new(["as of", "claim", "occurred", "reported", "settled", "status", "paid", "incurred", "currency"], [
            [Day.AddDays(16), "A", Day, Day, null, "open", 10m, 50m, "EUR"],
            [Day.AddDays(45), "A", Day, Day, Day.AddDays(20), "closed", 45.5m, 45.5m, "EUR"],
            [Day.AddDays(76), "A", Day.AddDays(-1), Day, null, "reopened", 45.5m, 90m, "EUR"]]),
    ];

    [Theory(Timeout = Hung)]
    [InlineData("csv", 1_500)]
    [InlineData("tsv", 300)]
    [InlineData("jsonl", 500)]
    [InlineData("json", 300)]
    [InlineData("csv.gz", 60)]
    [InlineData("xlsx", 90)]
    [InlineData("parquet", 150)]
    public Task A_damaged_file_gives_a_result_or_a_refusal(string format, int rounds) => Task.Run(
        () =>
        {
            var sound = Array.ConvertAll(Shapes, shape => shape.As(format));
            Assert.All(sound, content => Assert.NotEmpty(Fold(content).Histories));
            var refusals = Enumerable.Range(0, rounds * Depth).Count(seed =>
            {
                var (random, content) = (new Random(seed), sound[seed % sound.Length]);
                return IsRefused(
                    seed, () => Import(format == "xlsx" && seed % 5 > 0 ? DamageSheet(content, random) : Damage(content, random), seed));
            });
            Assert.InRange(refusals, 1, rounds * Depth - (format == "csv.gz" ? 0 : 1));
        },
        TestContext.Current.CancellationToken);

    [Fact(Timeout = Hung)]
    public Task A_damaged_map_gives_a_result_or_a_refusal() => Task.Run(
        () =>
        {
            var map = Bytes("""
                {"shape":"transactions","columns":{"paid":"paid to date - reserve","outstanding":"reserve"},
                 "codes":{"type":{"x":"paid"}},"keep":{"claim":["A"]},
                 "source":"s","claimPrefix":"p","extractDate":"2024-12","erodes":false,
                 "reading":{"delimiter":",","headerRow":1,"encoding":"1252"}}
                """);
            var extract = Shapes[1].As("csv");
            object Read(byte[] json) => Fold(extract, FileMapJson.Parse(System.Text.Encoding.UTF8.GetString(json), "map"));
            Assert.False(IsRefused(seed: -1, () => Read(map)));
            var refusals = Enumerable.Range(0, 1_000 * Depth).Count(seed => IsRefused(seed, () => Read(Damage(map, new Random(seed)))));
            Assert.InRange(refusals, 1, 1_000 * Depth - 1);
        },
        TestContext.Current.CancellationToken);

    /// <summary>A longer search is asked for with CLAIMSLEDGER_FUZZ_DEPTH=20.</summary>
    private static int Depth => int.TryParse(Environment.GetEnvironmentVariable("CLAIMSLEDGER_FUZZ_DEPTH"), out var depth) ? depth : 1;

    private static void Import(byte[] content, int seed) => With([("claims.csv", content)], map: null, skip: seed % 2 == 0, files =>
    {
        var report = FileImport.Check(files).WithoutLedger();
        _ = (report.Exhibits().ToList(), FileMapJson.ToJson(files.SuggestMap()));
        files.WriteBadRows(files.Files[0].Input, Stream.Null);
        return report;
    });

    private static bool IsRefused(int seed, Action read)
    {
        try
        {
            read();
            return false;
        }
        catch (RefusalException)
        {
            return true;
        }
        catch (Exception e)
        {
            throw new InvalidOperationException(FormattableString.Invariant($"Seed {seed} crashed."), e);
        }
    }

    private static byte[] Damage(byte[] content, Random random)
    {
        var bytes = content.ToList();
        for (var cuts = random.Next(1, 4); cuts > 0 && bytes.Count > 0; cuts--)
        {
            var at = random.Next(bytes.Count);
            var length = Math.Min(random.Next(1, 12), bytes.Count - at);
            switch (random.Next(9))
            {
                case 0 or 1: bytes[at] = (byte)random.Next(256); break;
                case 2: bytes[at] = (byte)('0' + random.Next(10)); break;
                case 3: bytes.RemoveRange(at, length); break;
                case 4: bytes.InsertRange(random.Next(bytes.Count), bytes.GetRange(at, length)); break;
                case 5 when random.Next(3) == 0: bytes.RemoveRange(at, bytes.Count - at); break;
                default: bytes.InsertRange(at, Bytes(Splinters[random.Next(Splinters.Length)])); break;
            }
        }

        return [.. bytes];
    }

    // Damage to the archive seldom gets past its checksums, so this goes inside.
    private static byte[] DamageSheet(byte[] workbook, Random random)
    {
        using var package = new MemoryStream();
        package.Write(workbook);
        using (var archive = new ZipArchive(package, ZipArchiveMode.Update, leaveOpen: true))
        using (var sheet = new MemoryStream())
        using (var part = archive.GetEntry("xl/worksheets/sheet1.xml")!.Open())
        {
            part.CopyTo(sheet);
            part.SetLength(0);
            part.Write(Damage(sheet.ToArray(), random));
        }

        return package.ToArray();
    }
}
