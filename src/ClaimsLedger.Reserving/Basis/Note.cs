using System.Globalization;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>It has a message whose <see cref="OptionNames"/> can be spelt for the reader.</summary>
internal interface IWorded
{
    string Wording { get; }
}

/// <summary>Something that the reader of a figure should know, or the reason that there is no figure.</summary>
/// <param name="Code">A stable name, in kebab case.</param>
public sealed record Note(string Code, string Message) : IWorded
{
    internal Note(NoteCode code, string wording)
        : this(code.Name(), wording)
    {
    }

    public string Message { get => OptionNames.AsKeys(Wording); init => Wording = value; }

    /// <summary>The message before its <see cref="OptionNames"/> are spelt.</summary>
    internal string Wording { get; private init; } = Message;

    string IWorded.Wording => Wording;

    /// <summary>A note whose numbers are written the same way in every culture.</summary>
    internal static Note Of(NoteCode code, FormattableString wording) => new(code, wording.ToString(CultureInfo.InvariantCulture));

    internal static Note Of(RefusalException refusal) => new(refusal.Code, refusal.Wording);

    /// <summary>The first few of <paramref name="items"/>, and how many more there are.</summary>
    internal static string List<T>(IReadOnlyCollection<T> items, Func<T, string> name)
    {
        const int Shown = 5;
        var first = string.Join(", ", items.Take(Shown).Select(name));
        return items.Count <= Shown ? first : FormattableString.Invariant($"{first} and {items.Count - Shown} more");
    }

    internal bool Is(NoteCode code) => Code == code.Name();

    /// <summary>The same note, with the segment or the method that it is about in front.</summary>
    internal Note About(string subject) => new(Code, $"{subject}: {Wording}");

    internal RefusalException ToRefusal(string lead = "") => new(Code, lead + Wording);
}
