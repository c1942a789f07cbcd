using ClaimsLedger.Reserving;

namespace ClaimsLedger.Web;

internal static class AnalysisRoutes
{
    public static void MapAnalysisRoutes(this RouteGroupBuilder api)
    {
        api.MapGet("/triangles/{measure}", TriangleAsync)
            .Named("triangle", TriangleAnalysis.Instance.Description)
            .Takes(Parameter.Of(TriangleAnalysis.Instance).ExceptMeasure())
            .Produces<TriangleResult>();
        api.MapAnalysis("/diagnose", DiagnoseAnalysis.Instance).Produces<DiagnosisResult>();
        api.MapAnalysis("/occupancy", OccupancyAnalysis.Instance).Produces<OccupancyResult>();
        api.MapAnalysis("/intensities", IntensitiesAnalysis.Instance).Produces<IntensitiesResult>();
    }

    public static RouteHandlerBuilder MapAnalysis(this RouteGroupBuilder api, string pattern, Analysis analysis) =>
        api.MapGet(pattern, (Query query, Analyses analyses, CancellationToken aborted) => analyses.DocumentAsync(analysis, query, aborted))
            .Named(analysis.Name, analysis.Description)
            .Takes(Parameter.Of(analysis));

    /// <summary>For a route that has the measure in its path.</summary>
    public static IEnumerable<Parameter> ExceptMeasure(this IEnumerable<Parameter> parameters) =>
        parameters.Where(parameter => parameter.Name != TriangleAnalysis.Measure.Name);

    private static Task<Document> TriangleAsync(string measure, Query query, Analyses analyses, CancellationToken aborted) =>
        analyses.DocumentAsync(TriangleAnalysis.Instance, query.With(TriangleAnalysis.Measure.Name, measure), aborted);
}
