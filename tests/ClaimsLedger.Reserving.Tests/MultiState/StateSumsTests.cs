using ClaimsLedger.Claims;
using ClaimsLedger.Testing;

namespace ClaimsLedger.Reserving.Tests;

public sealed class StateSumsTests
{
    private static readonly DateOnly End = new(2024, 12, 31);
    private static readonly IReadOnlyList<ClaimHistory> Claims = ClaimFold.FoldAll(new PortfolioSimulator { AsOf = End }.Claims(1_500));

    [Fact]
    public void A_claim_adds_a_step_for_each_month_in_which_it_moved()
    {
        var sums = new StateSums(StateSpace.Default);
        sums.Add(ClaimScript.History(
            "A",
            "2020-01-10 occurred",
            "2020-03-05 reported",
            "2020-03-05 case-estimate-changed outstanding=1000",
            "2020-06-01 paid amount=100",
            "2020-06-20 paid amount=50.25",
            "2021-03-01 settled amount=700"));

        var steps = sums.Steps(YearMonth.Of(End)).Where(step => step.Moves.All.Length > 0).Select(step =>
        {
            var move = Assert.Single(step.Moves.All.ToArray());
            var s = move.Sums;
            return (step.Month.ToString(), move.Age, step.Moves.States[move.To].Phase, s[Power.O], s[Power.X], s[Power.C], s[Power.OXC]);
        });

        Assert.Equal(
            [
                ("2020-03", 2, Phase.Open, 1, 0, 1000, 0),
                ("2020-06", 2, Phase.Open, 1000, 150.25, 849.75, 127_674_937.5),
                ("2021-03", 11, Phase.Settled, 849.75, 700, 1, 594_825),
            ],
            steps);
    }

    [Fact]
    public void New_less_old_in_any_order_and_through_bytes_gives_the_same_sums()
    {
        var (stored, random) = (new StateSums(StateSpace.Default), new Random(1));
        var changes = Claims.SelectMany(claim =>
        {
            var earlier = claim.AsOf(claim.ReportDate.AddDays(random.Next(400)))!;
            return new (ClaimHistory? Old, ClaimHistory New)[] { (null, earlier), (earlier, claim) };
        }).ToArray();
        random.Shuffle(changes);

        foreach (var batch in changes.Chunk(100))
        {
            var difference = new StateSums(StateSpace.Default);
            foreach (var (old, now) in batch)
            {
                difference.Add(now);
                if (old is not null)
                    difference.Subtract(old);
            }

            foreach (var key in difference.PageKeys)
                stored.AddPage(key, difference.PageBytes(key));
        }

        Assert.Equal(Pages(StateSums.Of(StateSpace.Default, Claims, End)), Pages(stored));
    }

    [Fact]
    public void Rewinding_a_snapshot_gives_the_sums_of_the_cut_claims_and_leaves_the_original()
    {
        var asOf = new DateOnly(2021, 6, 17);
        var whole = StateSums.Of(StateSpace.Default, Claims, End);
        var before = Pages(whole);
        var rewound = whole.Snapshot();
        foreach (var claim in Claims.Where(claim => claim.LastEventDate > asOf))
            rewound.Rewind(claim, asOf);

        var cut = StateSums.Of(StateSpace.Default, [.. Claims.Select(claim => claim.AsOf(asOf)).OfType<ClaimHistory>()], asOf);
        var lastWhole = YearMonth.LastWholeBy(asOf).Index;
        Assert.Equal(Pages(cut).Where(page => page.Key.Stored <= lastWhole), Pages(rewound).Where(page => page.Key.Stored <= lastWhole));
        Assert.Equal(before, Pages(whole));
    }

    [Fact]
    public void The_largest_amounts_come_out_again_exactly()
    {
        var claim = ClaimScript.History(
            "A",
            "2020-01-10 occurred",
            "2020-01-10 reported",
            "2020-01-10 case-estimate-changed outstanding=10000000000000",
            "2020-02-10 paid amount=-10000000000000");
        var (sums, copy) = (StateSums.Of(StateSpace.Default, [claim], End), new StateSums(StateSpace.Default));
        foreach (var key in sums.PageKeys)
            copy.AddPage(key, sums.PageBytes(key));

        Assert.Equal(-1e26, copy.Steps(new YearMonth(2020, 2)).Last().Moves.All[0].Sums[Power.OX], 1e12);
        copy.Subtract(claim);
        Assert.Empty(copy.PageKeys);
    }

    [Fact]
    public void A_state_space_is_rebuilt_from_its_fingerprint()
    {
        var space = StateSpace.From(Basis.Parse("""{"estimateBands": "1000, 5e4", "reopenedStates": false, "interest": 0.03}"""));

        Assert.Equal(space, StateSpace.FromFingerprint(space.Fingerprint));
        Assert.Equal(space, StateSpace.From(Basis.Parse("""{"estimateBands": [1000, 50000], "reopenedStates": "false"}""")));
        Assert.NotEqual(StateSpace.Default, space);
        Assert.Null(StateSpace.FromFingerprint("0:{}"));
    }

    private static List<(PageKey Key, string Bytes)> Pages(StateSums sums) =>
        [.. sums.PageKeys.Select(key => (key, Convert.ToBase64String(sums.PageBytes(key))))];
}
