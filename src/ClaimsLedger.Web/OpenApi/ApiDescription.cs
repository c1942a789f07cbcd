using System.Text.Json;
using System.Text.Json.Nodes;
using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using ClaimsLedger.Store;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;
using Microsoft.OpenApi.Reader;

namespace ClaimsLedger.Web;

/// <summary>Adds to the OpenAPI document what ASP.NET Core cannot infer: keys, declared parameters, raw bodies and problems.</summary>
internal static class ApiDescription
{
    private const string Problem = "Problem";

    public static void AddApiDescription(this IServiceCollection services) => services.AddOpenApi(openApi => openApi
        .AddSchemaTransformer(DescribeAsync)
        .AddOperationTransformer(DescribeAsync)
        .AddDocumentTransformer(DescribeAsync));

    private static Task DescribeAsync(OpenApiDocument document, OpenApiDocumentTransformerContext context, CancellationToken cancellation)
    {
        document.Info = new OpenApiInfo
        {
            Title = "ClaimsLedger",
            Version = "1",
            Description = "Claim events in, and reserves out. The documents and the parameters are those of the command line.",
        };
        document.Servers = [new OpenApiServer { Url = "/" }];
        document.AddComponent<IOpenApiSecurityScheme>(
            Access.KeyScheme, new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" });
        document.Security = [new OpenApiSecurityRequirement { [new OpenApiSecuritySchemeReference(Access.KeyScheme, document)] = [] }];
        document.AddComponent<IOpenApiSchema>(
            BodyKind.Events.Schema, Parse(new JsonObject { ["oneOf"] = EventSchema.Create()["oneOf"]!.DeepClone() }, document));
        document.AddComponent<IOpenApiSchema>(BodyKind.Premium.Schema, new OpenApiSchema
        {
            Type = JsonSchemaType.Array,
            Items = new OpenApiSchema { Type = JsonSchemaType.Object },
            Description = "Rows with a 'segment', a 'period' such as 2024, 2024-Q1 or 2024-03, an 'amount', and perhaps a 'currency'.",
        });
        document.AddComponent<IOpenApiSchema>(BodyKind.Basis.Schema, new OpenApiSchema
        {
            Type = JsonSchemaType.Object,
            Description = "Assumptions by name, as in a basis file or the 'basis' of a reserve.",
        });
        return Task.CompletedTask;
    }

    private static async Task DescribeAsync(
        OpenApiOperation operation, OpenApiOperationTransformerContext context, CancellationToken cancellation)
    {
        var (metadata, document) = (context.Description.ActionDescriptor.EndpointMetadata, context.Document!);
        var role = metadata.OfType<RequiredRole>().Last().Role;
        operation.Description = $"Needs the role '{role.Name()}'. {operation.Description}".TrimEnd();
        operation.Parameters = [.. operation.Parameters ?? [], .. metadata.OfType<Parameter>().Select(Describe)];
        if (metadata.OfType<BodyKind>().FirstOrDefault() is { } body)
            operation.RequestBody = Describe(body, document);

        var responses = operation.Responses ??= [];
        if (metadata.Contains(Parameter.By) && responses["200"].Content!.TryGetValue(Document.Json, out var json))
            json.Schema = OrBySegment(json.Schema!);
        if (metadata.Contains(Parameter.Format) && responses["200"].Content is { } content)
            (content[Document.Csv], content[Document.Workbook]) = (new OpenApiMediaType(), new OpenApiMediaType());
        if (context.Description.HttpMethod == HttpMethods.Get && responses["200"].Content?.ContainsKey(ReserveStream.MediaType) != true)
            responses["304"] = new OpenApiResponse { Description = "If-None-Match names the current ETag" };

        var problem = await context.GetOrCreateSchemaAsync(typeof(ProblemDetails), cancellationToken: cancellation);
        problem.Properties!["code"] = new OpenApiSchema { Type = JsonSchemaType.String, Description = "A stable name for the cause" };
        document.AddComponent<IOpenApiSchema>(Problem, problem);
        responses["default"] = new OpenApiResponse
        {
            Description = "An RFC 9457 problem",
            Content = new Dictionary<string, OpenApiMediaType>
            {
                ["application/problem+json"] = new() { Schema = new OpenApiSchemaReference(Problem, document) },
            },
        };
    }

    private static async Task DescribeAsync(OpenApiSchema schema, OpenApiSchemaTransformerContext context, CancellationToken cancellation)
    {
        // A type with a converter of its own gets no schema by itself.
        var type = Nullable.GetUnderlyingType(context.JsonTypeInfo.Type) ?? context.JsonTypeInfo.Type;
        var number = type == context.JsonTypeInfo.Type ? JsonSchemaType.Number : JsonSchemaType.Number | JsonSchemaType.Null;
        if (type == typeof(decimal))
            (schema.Type, schema.Format) = (number, "decimal");
        else if (type == typeof(YearMonth))
            (schema.Type, schema.Pattern) = (JsonSchemaType.String, "^[0-9]{4}-[0-9]{2}$");
        else if (type == typeof(ReserveResult))
            schema.Properties!["stale"] = await context.GetOrCreateSchemaAsync(typeof(Staleness), cancellationToken: cancellation);

        // What is null is left out.
        foreach (var property in context.JsonTypeInfo.Properties.Where(property => property.IsGetNullable))
            schema.Required?.Remove(property.Name);
    }

    private static OpenApiSchema OrBySegment(IOpenApiSchema result)
    {
        var text = new OpenApiSchema { Type = JsonSchemaType.String };
        var outcome = new OpenApiSchema { AnyOf = [result, ObjectOf(("segment", text), ("error", text), ("errorCode", text))] };
        var segmented = ObjectOf(
            ("position", new OpenApiSchema { Type = JsonSchemaType.Integer, Format = "int64" }),
            ("segments", new OpenApiSchema { Type = JsonSchemaType.Array, Items = outcome }));
        var ofCostType = new OpenApiSchema { AnyOf = [result, ObjectOf(("costType", text), ("error", text), ("errorCode", text))] };
        var byCostType = ObjectOf(("costTypes", new OpenApiSchema { Type = JsonSchemaType.Array, Items = ofCostType }));
        return new OpenApiSchema { AnyOf = [result, segmented, byCostType] };

        static OpenApiSchema ObjectOf(params (string Name, IOpenApiSchema Schema)[] properties) => new()
        {
            Type = JsonSchemaType.Object,
            Properties = properties.ToDictionary(),
            Required = properties.Select(property => property.Name).ToHashSet(),
        };
    }

    private static OpenApiParameter Describe(Parameter parameter)
    {
        var text = new OpenApiSchema { Type = JsonSchemaType.String, Enum = [.. parameter.Choices.Select(choice => (JsonNode)choice)] };
        return new OpenApiParameter
        {
            Name = parameter.Name,
            In = ParameterLocation.Query,
            Required = parameter.IsRequired,
            Description = parameter.Description,
            Schema = parameter.Kind switch
            {
                JsonValueKind.Number => new OpenApiSchema { Type = JsonSchemaType.Integer, Format = "int64" },
                JsonValueKind.True => new OpenApiSchema { Type = JsonSchemaType.Boolean },
                JsonValueKind.Array => new OpenApiSchema { Type = JsonSchemaType.Array, Items = text },
                _ => text,
            },
        };
    }

    private static OpenApiRequestBody Describe(BodyKind body, OpenApiDocument document)
    {
        if (body == BodyKind.File)
        {
            var bytes = new Dictionary<string, OpenApiMediaType> { ["application/octet-stream"] = new() };
            return new OpenApiRequestBody { Required = true, Content = bytes };
        }

        var one = new OpenApiSchemaReference(body.Schema, document);
        var content = new Dictionary<string, OpenApiMediaType> { [Document.Json] = new() { Schema = one } };
        if (body.IsBatch)
        {
            content[Document.Json].Schema = new OpenApiSchema
            {
                OneOf = [one, new OpenApiSchema { Type = JsonSchemaType.Array, Items = one }],
            };
            content[EventRoutes.JsonLines] = new() { Schema = one };
        }

        return new OpenApiRequestBody { Required = body.IsRequired, Content = content };
    }

    private static OpenApiSchema Parse(JsonObject schema, OpenApiDocument document) =>
        OpenApiModelFactory.Parse<OpenApiSchema>(
            schema.ToJsonString(), OpenApiSpecVersion.OpenApi3_1, document, out _, OpenApiConstants.Json)!;
}
