using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using ClaimsLedger.Testing;

namespace ClaimsLedger.Cli.Tests;

public class ArchitectureTests
{
    private static readonly Dictionary<string, string[]> MayReference = new()
    {
        ["Claims"] = [],
        ["Reserving"] = ["Claims"],
        ["Files"] = ["Reserving"],
        ["Store"] = ["Reserving"],
        ["Bus"] = ["Store"],
        ["Web"] = ["Store", "Files"],
        ["Cli"] = ["Files", "Store", "Bus", "Web"],
    };

    public static TheoryData<string> Projects =>
        [.. Directory.GetDirectories(Path.Combine(Checkout.Root, "src")).Select(folder => Path.GetExtension(folder)[1..])];

    [Theory]
    [MemberData(nameof(Projects))]
    public void Projects_depend_one_way(string project)
    {
        var referenced =
            Includes(project, "ProjectReference").Select(path => Path.GetExtension(Path.GetFileNameWithoutExtension(path))[1..]);

        Assert.Empty(referenced.Except(MayReference[project]));
    }

    [Theory]
    [MemberData(nameof(Projects))]
    public void Only_the_store_knows_marten_and_only_the_bus_knows_masstransit(string project)
    {
        var types = TypesAndMembersUsedBy(project);

        Assert.Equal(project == "Store", types.Any(name => name.StartsWith("Marten.", StringComparison.Ordinal)));
        Assert.Equal(project == "Bus", types.Any(name => name.StartsWith("MassTransit.", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("Claims")]
    [InlineData("Reserving")]
    public void The_libraries_do_no_io_and_read_no_clock(string project)
    {
        string[] forbidden =
        [
            "System.IO.File", "System.IO.Directory", "System.Console", "System.Net.", "Npgsql.", "System.TimeProvider",
            "System.TimeZoneInfo", "System.DateTime.get_Now", "System.DateTime.get_UtcNow", "System.DateTime.get_Today",
            "System.DateTimeOffset.get_Now", "System.DateTimeOffset.get_UtcNow", "System.Random.get_Shared",
            "System.Environment.GetEnvironmentVariable",
        ];
        var used = TypesAndMembersUsedBy(project);

        Assert.Contains("System.DateOnly.AddDays", used);
        Assert.DoesNotContain(used, name => forbidden.Any(prefix => name.StartsWith(prefix, StringComparison.Ordinal)));
    }

    [Fact]
    public void One_class_holds_the_sql_of_martens_tables() =>
        Assert.Equal(["MartenSql.cs"], SourcesWith(@"\bmt_(events|streams|event_progression)\b", "Store", "Bus", "Web", "Cli"));

    [Fact]
    public void The_libraries_name_an_option_without_spelling_its_flag() =>
        Assert.Empty(SourcesWith("\"[^\"\n]*(?<![\\w-])--[a-z][^\"\n]*\"", "Claims", "Reserving", "Bus"));

    private static IEnumerable<string> SourcesWith(string pattern, params string[] projects) => projects
        .Select(project => Path.Combine(Checkout.Root, "src", $"ClaimsLedger.{project}"))
        .SelectMany(folder => Directory.EnumerateFiles(folder, "*.cs", SearchOption.AllDirectories))
        .Where(path => Regex.IsMatch(File.ReadAllText(path), pattern))
        .Select(path => Path.GetFileName(path));

    private static IEnumerable<string> Includes(string project, string item) =>
        XDocument.Load(Path.Combine(Checkout.Root, "src", $"ClaimsLedger.{project}", $"ClaimsLedger.{project}.csproj"))
            .Descendants(item).Select(element => element.Attribute("Include")!.Value.Replace('\\', '/'));

    private static List<string> TypesAndMembersUsedBy(string project)
    {
        var file = project == "Cli" ? "claimsledger.dll" : $"ClaimsLedger.{project}.dll";
        using var assembly = new PEReader(File.OpenRead(Path.Combine(AppContext.BaseDirectory, file)));
        var metadata = assembly.GetMetadataReader();
        var members = metadata.MemberReferences.Select(metadata.GetMemberReference)
            .Where(member => member.Parent.Kind == HandleKind.TypeReference)
            .Select(member => $"{NameOf((TypeReferenceHandle)member.Parent)}.{metadata.GetString(member.Name)}");
        return [.. metadata.TypeReferences.Select(NameOf), .. members];

        string NameOf(TypeReferenceHandle handle)
        {
            var type = metadata.GetTypeReference(handle);
            return $"{metadata.GetString(type.Namespace)}.{metadata.GetString(type.Name)}";
        }
    }
}
