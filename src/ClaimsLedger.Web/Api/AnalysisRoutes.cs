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
        api.MapPost("/triangle-files/reserve", ReserveOnFileAsync)
            .Named("reserveOnTriangleFile", "The reserve on a triangle file that is sent as the body. Nothing is stored")
            .Takes(
                [.. TriangleUploads.Parameters, Parameter.By, Parameter.Basis, Parameter.Format, .. ReserveBasis.All.Select(Parameter.Of)])
            .RequireRateLimiting(RateLimits.Posts)
            .WithMetadata(BodyKind.File)
            .Produces<ReserveResult>();
        api.MapGet("/methods", () => Document.Of(MethodList.All))
            .Named("methods", "The reserving methods, what each needs and when to use it")
            .Produces<MethodList>();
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

    private static async Task<Document> ReserveOnFileAsync(
        HttpRequest request, Query query, Analyses analyses, CostlyWork work, CancellationToken aborted)
    {
        var analysis = ReserveAnalysis.Instance;
        var basis = await analyses.BasisAsync(query, analysis.Assumptions, aborted);
        analysis.Prepare(basis);
        var file = new SentFile("The body", await request.ReadBodyAsync(TriangleUploads.MostBytes));
        return await work.RunAsync(
            token =>
            {
                var book = TriangleUploads.Read([file], query, basis, token);
                return Task.FromResult(Document.Of(analysis.Run(book, basis, query.By, token), query));
            },
            aborted);
    }

    private static Task<Document> TriangleAsync(string measure, Query query, Analyses analyses, CancellationToken aborted) =>
        analyses.DocumentAsync(TriangleAnalysis.Instance, query.With(TriangleAnalysis.Measure.Name, measure), aborted);
}
