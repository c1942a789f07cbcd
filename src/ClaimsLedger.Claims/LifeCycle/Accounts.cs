namespace ClaimsLedger.Claims;

/// <summary>The money of one cost type of one part, as a claim's events are applied.</summary>
internal sealed class Account(string? part, string? costType)
{
    public string? Part => part;

    public string? CostType => costType;

    public decimal Paid { get; set; }

    public decimal Outstanding { get; set; }

    /// <summary>Its place in the claim's timeline of accounts, once it has one.</summary>
    public int? LastEntry { get; set; }
}

/// <summary>A claim's accounts and the status of its parts. Most claims have one account, with no part and no cost type.</summary>
internal sealed class Accounts
{
    private readonly Account unnamed = new(null, null);
    private Split? split;

    /// <summary>Empty for a claim whose events name no part and no cost type.</summary>
    public IReadOnlyList<AccountState> Timeline => split?.Timeline ?? [];

    public decimal Paid => split?.All.Sum(account => account.Paid) ?? unnamed.Paid;

    public decimal Outstanding => split?.All.Sum(account => account.Outstanding) ?? unnamed.Outstanding;

    /// <summary>A part is open, or money that belongs to no part is still expected.</summary>
    public bool KeepClaimOpen => split!.Parts.ContainsValue(ClaimStatus.Open) || Outstanding > 0;

    public bool HasSettledPart => split!.Parts.ContainsValue(ClaimStatus.Settled);

    /// <summary>The account that an event is about. A part that it is the first to name starts with the claim's status.</summary>
    /// <param name="earlier">The claim's states so far, which were all of the unnamed account if this is the first named one.</param>
    public Account Of(ClaimEvent e, ClaimStatus status, List<ClaimState> earlier)
    {
        if (e.Part is null && e.CostType is null)
            return unnamed;

        split ??= StartSplit(earlier);
        if (e.Part is { } part)
            split.Parts.TryAdd(part, status);
        if (split.All.Find(account => account.Part == e.Part && account.CostType == e.CostType) is not { } found)
            split.All.Add(found = new Account(e.Part, e.CostType));
        return found;
    }

    public bool IsOpen(string part) => split!.Parts[part] == ClaimStatus.Open;

    public void Open(string? part)
    {
        if (part is not null)
            split!.Parts[part] = ClaimStatus.Open;
    }

    /// <summary>Releases the estimates of a part or, for null, of the whole claim.</summary>
    public void Close(string? part, ClaimStatus closedAs)
    {
        if (part is null)
            unnamed.Outstanding = 0;
        foreach (var account in split?.All.Where(account => part is null || account.Part == part) ?? [])
        {
            account.Outstanding = 0;
            if (account.Part is { } name && (part is not null || IsOpen(name)))
                split!.Parts[name] = closedAs;
        }
    }

    /// <summary>Adds to the timeline each account that has moved.</summary>
    public void Record(DateOnly date, ClaimStatus ofClaim)
    {
        if (split is null)
            return;
        foreach (var account in split.All)
        {
            var status = account.Part is { } part ? split.Parts[part] : ofClaim;
            split.Record(account, new AccountState(date, account.Part, account.CostType, status, account.Paid, account.Outstanding));
        }
    }

    private Split StartSplit(List<ClaimState> earlier)
    {
        var started = new Split();
        started.All.Add(unnamed);
        foreach (var state in earlier)
            started.Record(unnamed, new AccountState(state.Date, null, null, state.Status, state.Paid, state.Outstanding));
        return started;
    }

    private sealed class Split
    {
        public List<Account> All { get; } = [];

        public Dictionary<string, ClaimStatus> Parts { get; } = [];

        public List<AccountState> Timeline { get; } = [];

        public void Record(Account account, AccountState state)
        {
            if (account.LastEntry is not { } last)
            {
                // An account with no money is worth an entry only as the sign that its part exists.
                var isShown = state.Part is not null && Timeline.Exists(entry => entry.Part == state.Part);
                if (state is { Paid: 0, Outstanding: 0 } && (state.Part is null || isShown))
                    return;
            }
            else if (Timeline[last] with { Date = state.Date } == state)
            {
                return;
            }
            else if (Timeline[last].Date == state.Date)
            {
                Timeline[last] = state;
                return;
            }

            account.LastEntry = Timeline.Count;
            Timeline.Add(state);
        }
    }
}
