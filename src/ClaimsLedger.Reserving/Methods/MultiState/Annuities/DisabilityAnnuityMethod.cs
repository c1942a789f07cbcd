using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>Disability annuities with rehabilitation, and a technical basis beyond a threshold age (Andersson, section 3).</summary>
internal sealed class DisabilityAnnuityMethod : SegmentMethod
{
    public override string Name => "disability-annuity";

    public override string Description => "Disability annuities, with rehabilitation and then a technical basis (Andersson)";

    public override MethodGuide Guide =>
        new("Claims with a degree of disability and a benefit", "Use it for income that is paid until recovery, death or a fixed age.");

    public override IReadOnlyList<Assumption> Assumptions => AnnuityAssumptions.All;

    public override void RequireView(Basis basis)
    {
        if (ClaimView.From(basis).Side != ReinsuranceBasis.Gross)
        {
            throw new RefusalException(
                RefusalCode.UnsupportedView, $"{Name} values each claim's whole benefit, and so gives no [[net]] or [[ceded]] figure.");
        }
    }

    internal override DataNeeds Needs(Basis basis)
    {
        TechnicalBasis.From(basis);
        return DataNeeds.EveryClaim;
    }

    internal override ReserveResult Estimate(ReservingData data, Basis basis, CancellationToken cancellation)
    {
        var portfolio = data.AsPortfolio(Name);
        var (names, time) = (Annuitant.Names.From(basis), ValuationTime.Of(portfolio.AsOf));
        var claims = portfolio.Claims.Select(claim => (History: claim, Annuitant: Annuitant.Read(claim, names))).ToList();
        var annuitants = claims.Select(claim => claim.Annuitant).OfType<Annuitant>().ToList();
        if (annuitants.Count == 0)
        {
            throw new RefusalException(
                RefusalCode.NoAnnuities,
                $"No claim has the attributes {Rejection.Quote(names.Birth)} and {Rejection.Quote(names.Benefit)}.");
        }

        var start = HistoryStart.Of(portfolio, basis);
        var chain = new AnnuityChain(annuitants, time.LastWholeMonth, Basis.Of(basis.Resolve(Assumptions)), start);
        var origins = OriginPeriods.Of(portfolio, basis);
        AnnuityReserve[] reserves = [.. Enumerable.Range(0, origins.Count).Select(_ => new AnnuityReserve(chain))];
        var valued = new List<(Annuitant, double)>();
        foreach (var (history, annuitant) in claims)
        {
            cancellation.ThrowIfCancellationRequested();
            var origin = reserves[origins.IndexOf(YearMonth.Of(history.OriginDate))];
            if (annuitant is null)
                origin.AddAtEstimate(ClaimPath.ToDouble(history.Latest.Outstanding));
            else
                valued.Add((annuitant, origin.Add(annuitant, time)));
        }

        var newClaim = AnnuityReserve.NewClaim.Of(chain, annuitants);
        var unreported = origins.Place(chain.Unreported.At(time)).ToList();
        foreach (var (index, expected) in unreported)
            reserves[index].Add(expected, newClaim);
        var all = new AnnuityReserve(chain);
        Array.ForEach(reserves, all.Add);

        var discount = DiscountOf(basis, chain.Technical);
        ReserveFigures[] rows = [.. reserves.Select(Figures)];
        var summary = AnnuitySummary.Of(chain, time, valued) with
        {
            UnreportedClaims = unreported.Sum(origin => origin.Claims.ByMonthsAhead.Sum()),
        };
        return new ReserveResult
        {
            Total = ReserveFigures.Sum(rows).WithErrors(all.Total.Variance, all.ParameterVariance),
            Origins = rows,
            ExpectedPayments = origins.ExpectedPayments([.. reserves.Select(reserve => reserve.Liability.Payments)]),
            Distribution = Predictive.Of(all.Total, all.ParameterVariance),
            Parameters = ResultJson.ToObject(summary),
            Workings = [.. summary.Exhibits()],
            Notes = [.. Notes(chain, claims.Count - annuitants.Count, names)],
        };

        ReserveFigures Figures(AnnuityReserve reserve, int index)
        {
            var discounted = reserve.Liability.ToDiscount.Select((amount, ahead) => amount * discount!((time.RestOfMonth + ahead) / 12));
            return origins.Figures(index, reserve.Reported.Mean, reserve.Unreported.Mean, discount is null ? null : discounted.Sum())
                .WithErrors(reserve.Total.Variance, reserve.ParameterVariance);
        }
    }

    // The technical rate serves throughout where the basis gives no other.
    private static Func<double, double>? DiscountOf(Basis basis, TechnicalBasis technical) =>
        (Discounting.From(basis) ?? Discounting.From(basis.With(Discounting.Interest, technical.Interest))) is { } discounting
            ? discounting.Factor
            : null;

    private static IEnumerable<Note> Notes(AnnuityChain chain, int unvalued, Annuitant.Names names)
    {
        var lacking = $"{Rejection.Quote(names.Birth)} or {Rejection.Quote(names.Benefit)}";
        var months = chain.OldestAge + 1;
        var unseen = string.Join(" or ", chain.States.Where((state, i) => !state.IsDead && chain.Rates[i] is null).Select(s => s.Name));
        Note?[] notes =
        [
            unvalued > 0 ? Note.Of(NoteCode.NotAnnuities, $"Claims that lack {lacking} ({unvalued}) stand at their case estimates.") : null,
            months < chain.Threshold
                ? Note.Of(NoteCode.ShortHistory, $"No claim has been seen for more than {months} months, so the last rates are carried on.")
                : null,
            unseen.Length > 0 ? new(NoteCode.ThinData, $"No whole month has been seen in the state {unseen}, so claims stay in it.") : null,
            ModelNotes.NoIbnr(chain.Unreported),
            ModelNotes.TakenOn(chain.Unreported),
        ];
        return notes.OfType<Note>();
    }
}
