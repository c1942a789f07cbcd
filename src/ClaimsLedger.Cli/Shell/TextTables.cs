using ClaimsLedger.Files;
using ClaimsLedger.Reserving;
using Spectre.Console;

namespace ClaimsLedger.Cli;

/// <summary>Tables for a person to read.</summary>
internal static class TextTables
{
    public static void Write(IEnumerable<Exhibit> exhibits, IEnumerable<string> remarks, Stream stream)
    {
        using var writer = new StreamWriter(stream, leaveOpen: true);
        var console = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(writer), Ansi = AnsiSupport.No });

        // A figure must never be folded to fit the window.
        console.Profile.Width = 1_000_000;
        foreach (var exhibit in exhibits)
        {
            writer.WriteLine(Terminal.Printable(exhibit.Title));
            console.Write(ToTable(exhibit));
        }

        foreach (var remark in remarks)
            writer.WriteLine(Terminal.Printable(remark));
    }

    private static Table ToTable(Exhibit exhibit)
    {
        var places = ExhibitDisplay.MoneyPlaces(exhibit);
        var rows = exhibit.Rows
            .Select(row => row.Select((cell, i) => Plain(ExhibitDisplay.Format(cell, exhibit.Columns[i].Kind, places))).ToArray())
            .ToList();
        var footer = exhibit.EndsInTotal && rows.Count > 1 ? rows[^1] : null;

        var table = new Table { Border = TableBorder.Simple };
        foreach (var (i, column) in exhibit.Columns.Index())
        {
            table.AddColumn(new TableColumn(Plain(ExhibitDisplay.Heading(column)))
            {
                Alignment = column.Kind == CellKind.Text ? Justify.Left : Justify.Right,
                NoWrap = true,
                Footer = footer?.ElementAtOrDefault(i),
            });
        }

        foreach (var row in rows.Where(row => row != footer))
            table.AddRow(row);
        return table;
    }

    private static Text Plain(string text) => new(Terminal.Printable(text));
}
