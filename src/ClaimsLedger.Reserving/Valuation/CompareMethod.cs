using System.Text.Json.Nodes;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>How a comparison orders the methods that give an error.</summary>
internal enum RankingRule
{
    /// <summary>Those whose ranges were tested and held, and then the nearest to the median reserve.</summary>
    Evidence,

    /// <summary>The lowest coefficient of variation, as Taylor and Xu do.</summary>
    Cv,
}

/// <summary>The name and the assumptions by which a <see cref="Comparison"/> is asked for. It is fitted on no segment.</summary>
internal sealed class CompareMethod : ReservingMethod
{
    public static Assumption<IReadOnlyList<string?>> Candidates { get; } =
        Assumption.ListOf(Assumption.Text("candidates", "The methods that compare ranks, such as mack,bootstrap [default: all]"));

    public static Assumption<RankingRule> RankBy { get; } =
        Assumption.Choice("rankBy", "How compare ranks the methods", RankingRule.Evidence);

    public override string Name => "compare";

    public override string Description => "Every method that applies, side by side, with those whose ranges have held first";

    public override MethodGuide Guide => new("Whatever there is", "Use it to see how far the methods agree.");

    public override IReadOnlyList<Assumption> Assumptions => field ??=
        [Candidates, RankBy, .. SelectedMethod.Own, .. SharedBy(ReservingMethods.OfSegments)];

    /// <summary>Each assumption of several methods, once.</summary>
    public static IEnumerable<Assumption> SharedBy(IEnumerable<ReservingMethod> methods) =>
        methods.SelectMany(method => method.Assumptions).GroupBy(one => one.Name).Select(Shared);

    /// <exception cref="RefusalException">A candidate is no method.</exception>
    public static IEnumerable<ReservingMethod> CandidatesOf(Basis basis)
    {
        var named = basis.Get(Candidates).Select(name => ReservingMethods.Named(name!)).ToList();
        bool Applies(ReservingMethod method) =>
            method is SegmentMethod || (method is SelectedMethod && basis.Has(UltimateSelection.Assumption));
        return named.Exists(method => method is CompareMethod)
            ? throw new RefusalException(RefusalCode.UnknownMethod, "compare cannot be one of its own [[candidates]].")
            : ReservingMethods.All.Where(method => named.Count == 0 ? Applies(method) : named.Contains(method));
    }

    internal override DataNeeds Needs(Basis basis) =>
        CandidatesOf(basis).Select(method => method.Needs(basis)).Aggregate((all, needs) => all.Union(needs));

    /// <summary>Where methods differ over an assumption it has no default here, and a value given reaches each as it is.</summary>
    private static Assumption Shared(IGrouping<string, Assumption> namesakes)
    {
        var first = namesakes.First();
        var areAlike = namesakes.All(other => other.Expected == first.Expected);
        var shareDefault = namesakes.All(other => JsonNode.DeepEquals(other.Resolve(Basis.Default), first.Resolve(Basis.Default)));
        if (areAlike && shareDefault)
            return first;
        var fallback = shareDefault ? first.Resolve(Basis.Default) : null;
        return new Assumption<JsonNode?>(first.Name, first.Description, first.Expected, fallback, Read, value => value?.DeepClone())
        {
            Form = first.Form,
        };

        bool Read(JsonNode given, out JsonNode? value)
        {
            // Methods that differ only in their defaults agree on what is valid, and on how it is written.
            value = areAlike ? first.Resolve(Basis.Default.With(first.Name, given)) : given;
            return true;
        }
    }
}
