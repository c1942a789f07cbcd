using System.Text.Json;
using System.Text.Json.Serialization;

using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>An analysis run on each segment by itself.</summary>
public sealed record SegmentedResult(IReadOnlyList<SegmentOutcome> Segments) : AnalysisResult
{
    /// <summary>Tables of one title are stacked, with the segment in front. Failures come last.</summary>
    public override IEnumerable<Exhibit> Exhibits() => Stacked("segment", "Segments without a result", Segments);

    /// <param name="key">The column that tells the outcomes apart.</param>
    internal static IEnumerable<Exhibit> Stacked(string key, string titleOfFailures, IReadOnlyList<SegmentOutcome> outcomes)
    {
        var stacks = outcomes
            .SelectMany(outcome => (outcome.Result?.Exhibits() ?? []).Select(exhibit => (outcome.Segment, Exhibit: exhibit)))
            .GroupBy(part => part.Exhibit.Title);
        foreach (var stack in stacks)
        {
            var columns = stack.OrderByDescending(part => part.Exhibit.Columns.Count).SelectMany(part => part.Exhibit.Columns).Distinct()
                .ToList();
            var rows = stack.SelectMany(part => Align(part.Segment, part.Exhibit, columns));
            yield return new Exhibit(stack.Key, [new(key, CellKind.Text), .. columns], [.. rows])
            {
                IsDetail = stack.First().Exhibit.IsDetail,
                ShowsCents = stack.First().Exhibit.ShowsCents,
            };
        }

        var failed = outcomes.Where(outcome => outcome.Error is not null).ToList();
        if (failed.Count > 0)
        {
            yield return Exhibit.Of(
                titleOfFailures,
                failed,
                (key, CellKind.Text, f => f.Segment),
                ("error", CellKind.Text, f => f.Error?.Message));
        }
    }

    private static IEnumerable<object?[]> Align(string segment, Exhibit exhibit, List<Column> columns)
    {
        var places = exhibit.Columns.Select(column => columns.IndexOf(column) + 1).ToArray();
        foreach (var row in exhibit.Rows)
        {
            var aligned = new object?[columns.Count + 1];
            aligned[0] = segment;
            for (var i = 0; i < row.Count; i++)
                aligned[places[i]] = row[i];
            yield return aligned;
        }
    }
}

/// <summary>A segment's result, or the reason that it has none. In JSON it is the result itself, or <c>error</c>.</summary>
[JsonConverter(typeof(SegmentOutcomeConverter))]
public sealed record SegmentOutcome(string Segment, AnalysisResult? Result, Note? Error)
{
    internal static SegmentOutcome Of(ReservingData segment, Func<AnalysisResult> calculate)
    {
        var name = segment.Segment ?? ClaimHistory.DefaultSegment;
        try
        {
            return new(name, calculate(), null);
        }
        catch (RefusalException refusal)
        {
            return new(name, null, Note.Of(refusal));
        }
    }
}

internal sealed class SegmentOutcomeConverter : JsonConverter<SegmentOutcome>
{
    public override SegmentOutcome Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        throw new NotSupportedException("The document does not say which kind of result it holds.");

    public override void Write(Utf8JsonWriter writer, SegmentOutcome value, JsonSerializerOptions options) =>
        JsonSerializer.Serialize(writer, value.Result ?? FailureOf(value), options);

    private static object FailureOf(SegmentOutcome outcome) =>
        new { outcome.Segment, Error = OptionNames.AsFlags(outcome.Error!.Wording), ErrorCode = outcome.Error.Code };
}
