namespace ClaimsLedger.Files;

/// <summary>What a colour stands for. Each is a class of the page's style sheet.</summary>
internal enum Ink
{
    Main,
    Second,
    Muted,
    Adverse,
    Favourable,
}

/// <summary>A chart as inline SVG, so that a page needs no script and prints as it looks.</summary>
internal abstract record Chart(string Title)
{
    protected const double Width = 900;

    public Markup Draw()
    {
        var (height, drawing) = Shapes();
        var keys = Legend().Select(key => Markup.Of($"""<span><i class="{key.Ink}"></i>{key.Name}</span>"""));
        return Markup.Of($"""
            <figure><figcaption><b>{Title}</b>{keys}</figcaption>
            <svg viewBox="0 0 {Width} {height}" role="img" aria-label="{Title}">{drawing}</svg></figure>
            """);
    }

    protected abstract (double Height, IEnumerable<Markup> Drawing) Shapes();

    protected virtual IEnumerable<(string Name, Ink Ink)> Legend() => [];
}
