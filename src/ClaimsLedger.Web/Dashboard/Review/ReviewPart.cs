using ClaimsLedger.Store;
using Microsoft.AspNetCore.Components;

namespace ClaimsLedger.Web;

/// <summary>A part of the page of the review. It is drawn again whenever the page is.</summary>
public abstract class ReviewPart : DashboardComponent
{
    [CascadingParameter]
    private protected ReviewSession Session { get; set; } = null!;

    [CascadingParameter]
    private protected ReviewState State { get; set; } = null!;

    [Inject]
    private protected Visitor Visitor { get; set; } = null!;

    private protected SegmentReview Segment => State.Segment!;

    private protected bool IsReadOnly => !Visitor.May(Role.Actuary);

    private protected static string? OrNull(string? text) => string.IsNullOrWhiteSpace(text) ? null : text.Trim();
}
