namespace ClaimsLedger.Files;

/// <summary>The style sheet of a report's page, for the screen and for print.</summary>
internal static class ReportStyle
{
    public const string Css = """
        :root { --ink: #1c2733; --soft: #55626f; --rule: #dde3e9; }
        .Main { --c: #17507d; } .Second { --c: #d98a1f; } .Muted { --c: #7c8996; } .Adverse { --c: #b8452f; } .Favourable { --c: #24806b; }
        body { margin: 0 auto; padding: 40px 24px; max-width: 1000px; color: var(--ink); background: #fff;
               font: 15px/1.5 system-ui, "Segoe UI", Helvetica, Arial, sans-serif; print-color-adjust: exact; }
        h1 { margin: 0; font-size: 30px; line-height: 1.2; }
        h2 { margin: 48px 0 4px; padding-top: 16px; border-top: 2px solid var(--ink); font-size: 21px; }
        h3, summary { margin: 24px 0 6px; font-size: 15px; font-weight: 600; }
        summary { margin-top: 12px; cursor: pointer; }
        p { margin: 4px 0; color: var(--soft); overflow-wrap: anywhere; }
        nav { display: flex; flex-wrap: wrap; gap: 4px 20px; margin-top: 20px; } a { color: #17507d; }
        dl { display: grid; grid-template-columns: repeat(auto-fit, minmax(128px, 1fr)); gap: 10px; margin: 24px 0 16px; }
        dl div { display: grid; align-content: space-between; padding: 12px 14px; background: #f2f5f8; border-radius: 6px; }
        dl div:first-child { background: #17507d; color: #fff; }
        dt { font-size: 12.5px; } dd { margin: 0; font-size: 24px; font-weight: 600; }
        ul { padding-left: 20px; } li { margin: 3px 0; overflow-wrap: anywhere; } .notes { color: var(--soft); font-size: 13px; }
        blockquote { margin: 8px 0; padding-left: 14px; border-left: 3px solid var(--soft); overflow-wrap: anywhere; }
        figure { margin: 24px 0; } figcaption { display: flex; flex-wrap: wrap; gap: 4px 18px; margin-bottom: 8px; font-size: 13px; }
        figcaption b { margin-right: auto; font-size: 15px; font-weight: 600; }
        figcaption i { display: inline-block; width: 10px; height: 10px; margin-right: 6px; background: var(--c); }
        svg { width: 100%; overflow: visible; }
        text { font-size: 12px; fill: var(--soft); } text.name { font-size: 13px; fill: var(--ink); }
        rect, circle { fill: var(--c); } polyline { fill: none; stroke: var(--c); stroke-width: 2; }
        .grid { stroke: var(--rule); } .zero { stroke: var(--soft); }
        .table { overflow-x: auto; }
        table { width: 100%; border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums; }
        th, td { padding: 4px 8px; border-bottom: 1px solid var(--rule); text-align: left; vertical-align: top; }
        th { border-bottom-color: var(--ink); vertical-align: bottom; font-weight: 600; }
        .n { text-align: right; } td.n, td.key { white-space: nowrap; } .n + :not(.n) { padding-left: 24px; }
        .wide { font-size: 11.5px; } .wide td, .wide th { padding: 4px 5px; }
        .total td { border-top: 1px solid var(--ink); border-bottom: 0; font-weight: 600; }
        @media print {
          body { padding: 0; zoom: 0.7; } nav { display: none; } .table { overflow: visible; }
          figure, tr, .table { break-inside: avoid; } h2, h3, summary, h2 + p { break-after: avoid; }
          ::details-content { content-visibility: visible; }
        }
        """;
}
