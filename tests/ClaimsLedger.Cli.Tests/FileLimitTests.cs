using System.IO.Compression;
using System.Text;
using ClaimsLedger.Testing;

namespace ClaimsLedger.Cli.Tests;

/// <summary>Each file would need more than the heap that the program is given, if it were read before it was refused.</summary>
public sealed class FileLimitTests
{
    private const int HeapMegabytes = 48;
    private const int FileMegabytes = 100;

    [Theory]
    [InlineData("csv", "claimId,type,date\nA,", "x", "row 2 is longer than the limit")]
    [InlineData("csv", "claimId,type,date\nA,\"", "x,y\n", "row 2 is longer than the limit")]
    [InlineData("csv", "", "a,b,c,d,e,f,g,h,", "limit of 2,000 columns")]
    [InlineData("csv", "", "abcdefgh", "row 1 is longer than the limit")]
    [InlineData("wide", "", "a,", "limit of 2,000 columns")]
    [InlineData("json", "[{\"claimId\":\"", "x", "row 1 is longer than the limit")]
    [InlineData("csv", "claimId,type,date\n", "A,reported,2024-01-01\n", "past the limit of 100,000 rows")]
    [InlineData("gzip", "claimId,type,date\n", "\n", "over 200 times its size")]
    [InlineData("xlsx", "<workbook>", " ", "over 200 times its size")]
    public async Task A_file_past_a_limit_is_refused_under_a_memory_cap(string kind, string start, string filling, string cause)
    {
        using var scratch = new ScratchFolder();
        using (var file = File.Create(scratch.PathOf("claims")))
        using (var package = kind == "xlsx" ? new ZipArchive(file, ZipArchiveMode.Create) : null)
        using (var content = package?.CreateEntry("xl/workbook.xml").Open()
            ?? (kind == "gzip" ? new GZipStream(file, CompressionLevel.Optimal) : file))
        {
            var megabyte = Encoding.UTF8.GetBytes(new StringBuilder().Insert(0, filling, (1 << 20) / filling.Length).ToString());
            for (var i = 100_000; kind == "wide" && i < megabyte.Length; i += 100_000)
                megabyte[i] = (byte)'\n';
            content.Write(Encoding.UTF8.GetBytes(start));
            for (var i = 0; i < FileMegabytes; i++)
                content.Write(megabyte);
        }

        var program = Tool.StartInfo("triangle", "--events", scratch.PathOf("claims"));
        program.Environment["DOTNET_GCHeapHardLimit"] = FormattableString.Invariant($"{HeapMegabytes << 20:X}");
        (await Tool.RunAsync(program)).Refused(cause);
    }
}
