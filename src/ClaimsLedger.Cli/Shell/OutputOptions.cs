using System.CommandLine;
using System.Text.Json;
using ClaimsLedger.Claims;
using ClaimsLedger.Files;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Cli;

/// <summary>Where a command's result goes, and in what format.</summary>
internal sealed class OutputOptions
{
    private static readonly string[] Formats = ["table", "json", "csv", "xlsx"];

    private readonly Option<string> format = new Option<string>("--format")
    {
        Description = "The form of the result [default: table, or what --output ends in]",
    }.AcceptOnlyFromAmong(Formats);

    private readonly Option<string> output = OutputFile.Flag("Write the result to this file");
    private readonly Option<bool> detail = new("--detail") { Description = "Show the supporting tables too" };

    public OutputOptions(Command command)
    {
        command.Options.Add(format);
        command.Options.Add(output);
        command.Options.Add(detail);
        format.Validators.Add(result =>
        {
            if (result.Tokens is [{ Value: "xlsx" }] && result.GetResult(output) is not { Implicit: false } && !Console.IsOutputRedirected)
                result.AddError("A workbook needs --output FILE.");
        });
    }

    public string? Path(ParseResult parsed) => parsed.GetValue(output);

    public void Write(ParseResult parsed, AnalysisResult result) =>
        Write(parsed, result, result.Exhibits(), ResultRemarks.Of(result));

    /// <param name="document">What <c>--format json</c> gives.</param>
    /// <param name="exhibits">What the other formats give. CSV takes the first.</param>
    /// <param name="remarks">Lines that follow the tables.</param>
    public void Write(ParseResult parsed, object document, IEnumerable<Exhibit> exhibits, IEnumerable<string> remarks)
    {
        var path = Path(parsed);
        var chosen = parsed.GetValue(format) ?? Array.Find(Formats, name => OutputFile.HasExtension(path, name)) ?? "table";

        OutputFile.Write(path, stream =>
        {
            switch (chosen)
            {
                case "json":
                    WriteJson(document, stream);
                    break;
                case "csv":
                    foreach (var main in exhibits.Take(1))
                        ExhibitCsv.Write(main, stream);
                    foreach (var remark in remarks)
                        Terminal.Say(remark);
                    break;
                case "xlsx":
                    ExhibitWorkbook.Write([.. exhibits, Exhibit.Of("Notes", [.. remarks], ("note", CellKind.Text, line => line))], stream);
                    break;
                default:
                    TextTables.Write(exhibits.Where((e, i) => i == 0 || !e.IsDetail || parsed.GetValue(detail)), remarks, stream);
                    break;
            }
        });
    }

    private static void WriteJson(object document, Stream stream)
    {
        using (var writer = new Utf8JsonWriter(stream, EventJson.WriterOptions with { Indented = true }))
            JsonSerializer.Serialize(writer, document, ResultJson.Options);
        stream.WriteByte((byte)'\n');
    }
}
