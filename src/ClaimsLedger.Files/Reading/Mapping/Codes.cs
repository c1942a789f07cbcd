using System.Text.Json;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Files;

/// <summary>What a row's type code can mean: an <see cref="EventKind"/>, or a use of the row's amount.</summary>
internal enum RowType : byte
{
    Occurred = EventKind.Occurred,
    Reported = EventKind.Reported,
    AttributesChanged = EventKind.AttributesChanged,
    Reopened = EventKind.Reopened,
    Paid = EventKind.Paid,
    CaseEstimateChanged = EventKind.CaseEstimateChanged,
    Settled = EventKind.Settled,
    Voided = EventKind.Voided,
    Retracted = EventKind.Retracted,
    Outstanding,
    Incurred,
    Change,

    /// <summary>Money in, written as a positive amount.</summary>
    Recovery,

    /// <summary>Money in, by a usual word for it. The file's other recoveries tell which sign it has.</summary>
    RecoveryOfEitherSign,
    Ignore,
}

/// <summary>The usual words for types, statuses and truth values. A system's own codes are translated in a map.</summary>
internal static class Codes
{
    private static readonly Dictionary<string, RowType> Types = Index(
        (RowType.Occurred, "occurred occurrence accident"),
        (RowType.Reported, "reported report notified notification fnol open opened"),
        (RowType.AttributesChanged, "attributeschanged"),
        (RowType.Reopened, "reopened reopen reopening"),
        (RowType.Paid, "paid pay payment pmt"),
        (RowType.CaseEstimateChanged, "caseestimatechanged caseestimate estimate reserve casereserve"),
        (RowType.Settled, "settled settle settlement closed close closure finalised finalized"),
        (RowType.Voided, "voided"),
        (RowType.Retracted, "retracted"),
        (RowType.Outstanding, "outstanding"),
        (RowType.Incurred, "incurred"),
        (RowType.Change, "change reservechange reservemovement"),
        (RowType.RecoveryOfEitherSign, "recovery salvage subrogation"));

    private static readonly Dictionary<string, ClaimStatus> Statuses = Index(
        (ClaimStatus.Open, "open o opened reopened reopen pending active outstanding nonsettled notsettled unsettled offen ouvert"),
        (ClaimStatus.Settled, "settled closed c close reclosed finalised finalized geschlossen clos"),
        (ClaimStatus.Voided, "voided void declined denied rejected repudiated withdrawn cancelled canceled"));

    private static readonly Dictionary<string, bool> Truths = Index(
        (true, "true t yes y 1 wahr vrai"), (false, "false f no n 0 falsch faux"));

    public static IEnumerable<string> TypeNames =>
        Enum.GetValues<RowType>().Where(type => type != RowType.RecoveryOfEitherSign).Select(Name);

    public static string Name(this RowType type) => JsonNamingPolicy.KebabCaseLower.ConvertName(type.ToString());

    public static bool IsEstimate(this RowType? type) =>
        type is RowType.CaseEstimateChanged or RowType.Outstanding or RowType.Incurred or RowType.Change;

    /// <summary>The row's amount is money paid or recovered.</summary>
    public static bool MayPay(this RowType? type) =>
        type is null or RowType.Paid or RowType.Settled or RowType.Recovery or RowType.RecoveryOfEitherSign;

    /// <param name="isFromMap">The word is the user's translation, so it must be a type's own name and means just that.</param>
    public static RowType? TypeOf(string word, bool isFromMap) => isFromMap
        ? Enum.GetValues<RowType>().Select(type => (RowType?)type).FirstOrDefault(type => Header.Key(type.ToString()) == Header.Key(word))
        : Find(Types, word);

    public static ClaimStatus? StatusOf(string word) => Find(Statuses, word);

    public static bool? TruthOf(string word) => Find(Truths, word);

    private static T? Find<T>(Dictionary<string, T> words, string word)
        where T : struct => words.TryGetValue(Header.Key(word), out var meaning) ? meaning : null;

    private static Dictionary<string, T> Index<T>(params (T Meaning, string Words)[] entries)
    {
        var index = new Dictionary<string, T>();
        foreach (var (meaning, words) in entries)
        {
            foreach (var word in words.Split(' '))
                index.Add(word, meaning);
        }

        return index;
    }
}
