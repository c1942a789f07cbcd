using System.Text;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Files;

/// <summary>Writes a report as one HTML page that runs no script and fetches nothing.</summary>
internal static class ReportPage
{
    private const int WideColumns = 10;
    private const int LongestKey = 24;

    public static void Write(ReportResult report, Stream output)
    {
        var (cover, sections) = (new ReportCover(report), ReportSections.Of(report));
        var figures = cover.Figures.Select(figure =>
            Markup.Of($"""<div><dt>{figure.Name}</dt><dd title="{(decimal)figure.Amount:N2}">{figure.Shown}</dd></div>"""));
        var page = Markup.Of($"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <title>{cover.Title}</title>
            <style>{Markup.Trusted(ReportStyle.Css)}</style>
            </head>
            <body>
            <header>
            <h1>{cover.Title}</h1>
            <p>{cover.Scope}</p>
            <p>{cover.Standing}</p>
            <dl>{figures}</dl>
            <ul>{Items(cover.Findings())}</ul>
            <nav>{sections.Select((section, i) => Markup.Of($"""<a href="#part-{i + 1}">{section.Title}</a>"""))}</nav>
            </header>
            <main>{sections.Select(Section)}</main>
            </body>
            </html>

            """);
        output.Write(Encoding.UTF8.GetBytes(page.ToString()));
    }

    private static Markup Section(ReportSection section, int index) => Markup.Of($"""

        <section id="part-{index + 1}"><h2>{section.Title}</h2><p>{section.Lead}</p>
        {section.Paragraphs.Select(text => Markup.Of($"<blockquote>{text}</blockquote>"))}
        {section.Charts.Select(chart => chart.Draw())}
        {section.Tables.Select(Table)}
        {(section.Notes.Count == 0 ? default : Markup.Of($"""<ul class="notes">{Items(section.Notes)}</ul>"""))}</section>
        """);

    private static IEnumerable<Markup> Items(IEnumerable<string> lines) => lines.Select(line => Markup.Of($"<li>{line}</li>"));

    private static Markup Table(Exhibit exhibit)
    {
        var places = ExhibitDisplay.MoneyPlaces(exhibit);
        var headings = exhibit.Columns.Select(column =>
            Markup.Of($"""<th scope="col" class="{(column.Kind == CellKind.Text ? "" : "n")}">{ExhibitDisplay.Heading(column)}</th>"""));
        var rows = exhibit.Rows.Select((row, r) =>
        {
            var cells = exhibit.Columns.Select((column, c) =>
            {
                var text = ExhibitDisplay.Format(ReportCells.At(exhibit, r, c), column.Kind, places);
                var kind = column.Kind != CellKind.Text ? "n" : text.Length <= LongestKey ? "key" : "";
                return Markup.Of($"""<td class="{kind}">{text}</td>""");
            });
            return Markup.Of($"""<tr class="{(ReportCells.IsTotal(exhibit, r) ? "total" : "")}">{cells}</tr>{"\n"}""");
        });
        var table = Markup.Of($"""
            <div class="table" tabindex="0">
            <table class="{(exhibit.Columns.Count > WideColumns ? "wide" : "")}" aria-label="{exhibit.Title}">
            <thead><tr>{headings}</tr></thead><tbody>{rows}</tbody></table></div>
            """);
        return exhibit.IsDetail
            ? Markup.Of($"<details><summary>{exhibit.Title}</summary>{table}</details>")
            : Markup.Of($"<h3>{exhibit.Title}</h3>{table}");
    }
}
