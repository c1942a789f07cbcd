using System.Collections.Immutable;
using System.Globalization;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Files;

/// <summary>What an extract says of one cost type of one part. A value that is null is one of which it says nothing.</summary>
internal sealed record StatedBalance(string? Part, string? CostType, ClaimStatus? Status, DateOnly? Settled)
{
    public decimal? Paid { get; init; }

    public decimal? Outstanding { get; init; }

    public decimal? Incurred { get; init; }

    public bool IsClosed => Status is ClaimStatus.Settled or ClaimStatus.Voided;

    /// <summary>Several as one, which is open while any of them is, and closes with the last.</summary>
    public static StatedBalance Sum(IReadOnlyList<StatedBalance> all)
    {
        if (all is [var only])
            return only with { Part = null, CostType = null };

        var status = all.Any(one => one.Status == ClaimStatus.Open) ? ClaimStatus.Open
            : all.Any(one => one.Status is null) ? (ClaimStatus?)null
            : all.Min(one => one.Status);
        var levels = all.Select(one => one.Outstanding ?? one.Incurred - (one.Paid ?? 0)).Zip(all)
            .Select(one => one.First is { } level && (one.Second.IsClosed || level < 0) ? 0 : one.First);
        return new(null, null, status, status is null or ClaimStatus.Open ? null : all.Max(one => one.Settled))
        {
            Paid = SumOf(all.Select(one => one.Paid)),
            Outstanding = SumOf(levels),
        };

        static decimal? SumOf(IEnumerable<decimal?> amounts) => amounts.Any(amount => amount is not null) ? amounts.Sum() : null;
    }
}

/// <summary>Where a claim stood when an extract was taken.</summary>
/// <param name="TakenOn">Null if the user gave no extract date, which only claims that are settled can do without.</param>
/// <param name="Balances">One, unless the extract has parts or cost types.</param>
internal sealed record Snapshot(DateOnly? TakenOn, Description Description, ImmutableArray<StatedBalance> Balances)
{
    private const string Mark = "snapshot-";
    private const string StampFormat = "yyyyMMdd";

    public bool IsSplit => Balances.Any(balance => balance.Part is not null || balance.CostType is not null);

    /// <summary>Its amounts are the first that are known of its claims.</summary>
    public bool IsOpening { get; init; }

    /// <summary>
    /// Starts the id of each event that a snapshot makes, and is part of the stored format. By it a snapshot is compared
    /// with the ledger as it stood at that snapshot's date, so an old file can be imported again and add nothing.
    /// </summary>
    public static string IdPrefix(DateOnly stamp, string? fingerprint) =>
        $"{Mark}{stamp.ToString(StampFormat, CultureInfo.InvariantCulture)}-{(fingerprint is null ? "" : fingerprint + "-")}";

    /// <summary>The date of the snapshot that made an event, or null if none did.</summary>
    public static DateOnly? StampOf(ClaimEvent e)
    {
        if (!e.EventId.StartsWith(Mark, StringComparison.Ordinal) || e.EventId.Length <= Mark.Length + StampFormat.Length)
            return null;
        var text = e.EventId.AsSpan(Mark.Length, StampFormat.Length);
        return DateOnly.TryParseExact(text, StampFormat, CultureInfo.InvariantCulture, DateTimeStyles.None, out var stamp) ? stamp : null;
    }

    /// <summary>What a snapshot taken on <paramref name="date"/> would have to agree with.</summary>
    public static List<ClaimEvent> View(IEnumerable<ClaimEvent> events, DateOnly date) =>
        ClaimDraft.Standing(
            events.Where(e => StampOf(e) is { } stamp ? stamp <= date : e is Retracted or DescribingEvent || e.Date <= date));

    /// <summary>The snapshot that a <see cref="View"/> agrees with.</summary>
    public static Snapshot? Of(List<ClaimEvent> view, DateOnly date)
    {
        if (ClaimFold.Fold(view) is not { } history)
            return null;
        var described = view.OfType<DescribingEvent>().ToList();
        var description = new Description(
            described.Find(e => e is Occurred)?.Date,
            described.Find(e => e is Reported)?.Date,
            described.Find(e => e.Segment is not null)?.Segment,
            described.Find(e => e.Currency is not null)?.Currency,
            history.AttributesAt(date));
        var balances = AccountsOf(history)
            .Select(account => new StatedBalance(account.Part, account.CostType, account.Status, ClosingOf(account))
            {
                Paid = account.Paid,
                Outstanding = account.Outstanding,
            });
        return new Snapshot(date, description, [.. balances]) { IsOpening = view.Exists(e => e.IsOpening && StampOf(e) == date) };

        DateOnly? ClosingOf(AccountState account) => account.Status == ClaimStatus.Open
            ? null
            : view.FindLast(e => e is Settled or Voided && (account.Part is null || e.Part is null || e.Part == account.Part))?.Date;
    }

    /// <summary>A claim's accounts, or its one account if it has no parts and no cost types.</summary>
    public static IReadOnlyList<AccountState> AccountsOf(ClaimHistory claim) => claim.Accounts.IsEmpty
        ? [new(claim.Latest.Date, null, null, claim.Latest.Status, claim.Latest.Paid, claim.Latest.Outstanding)]
        : claim.LatestAccounts();

    /// <summary>Whether it can be compared account by account: the claim has no money that is split in another way.</summary>
    public bool Fits(ClaimHistory? claim)
    {
        var hasParts = Balances.Any(balance => balance.Part is not null);
        var accounts = claim is null ? [] : AccountsOf(claim);

        // A file may split its payments and not its estimates, or the other way round.
        return (!hasParts || Balances.All(balance => balance.Part is not null))
            && IsSplitAlike(account => account.Paid != 0, balance => balance.Paid is not null)
            && IsSplitAlike(account => account.Outstanding != 0, balance => (balance.Outstanding ?? balance.Incurred) is not null);

        bool IsSplitAlike(Func<AccountState, bool> holds, Func<StatedBalance, bool> states)
        {
            var stating = Balances.Any(states) ? Balances.Where(states) : Balances;
            var splits = stating.Select(balance => (balance.Part is null, balance.CostType is null)).ToHashSet();
            return accounts.Where(holds).All(account => splits.Contains((account.Part is null, account.CostType is null)));
        }
    }

    public Snapshot AsWhole() => this with { Balances = [StatedBalance.Sum(Balances)] };

    public bool SaysTheSameAs(Snapshot other) => Description == other.Description && Balances.SequenceEqual(other.Balances);
}
