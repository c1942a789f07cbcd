using System.Globalization;
using System.Net;

namespace ClaimsLedger.Files;

/// <summary>HTML or SVG. Whatever is put into it is escaped unless it is markup already, so a user's text stays text.</summary>
internal readonly struct Markup
{
    private readonly string? text;

    private Markup(string text) => this.text = text;

    /// <summary>A value may be markup, a sequence of markup, a number or text.</summary>
    public static Markup Of(FormattableString template) =>
        new(string.Format(CultureInfo.InvariantCulture, template.Format, Array.ConvertAll(template.GetArguments(), Safe)));

    /// <summary>For the product's own constant text, such as a style sheet.</summary>
    public static Markup Trusted(string text) => new(text);

    public override string ToString() => text ?? "";

    private static object? Safe(object? value) => value switch
    {
        Markup or int or long or decimal => value,
        double number => Math.Round(number, 1),
        IEnumerable<Markup> parts => string.Concat(parts),
        _ => WebUtility.HtmlEncode(Convert.ToString(value, CultureInfo.InvariantCulture)),
    };
}
