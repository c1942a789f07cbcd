using System.Text.RegularExpressions;
using ArchUnitNET.Domain;
using ArchUnitNET.Loader;
using ClaimsLedger.Testing;

namespace ClaimsLedger.Reserving.Tests;

/// <summary>
/// The library's folders are layers that depend one way. Its types share a namespace, so a type's layer is that of its file.
/// </summary>
public partial class LayerTests
{
    private const string Simulation = "Simulation";

    private static readonly string[] LowestFirst = ["Numerics", "Basis", "Data", "Results", "Methods", "Valuation", "MonthEnd"];
    private static readonly string Folder = Path.Combine(Checkout.Root, "src", "ClaimsLedger.Reserving");

    [Fact]
    public void No_type_uses_one_of_a_higher_layer()
    {
        var layerOf = LayersByType();
        var types = new ArchLoader().LoadAssembly(typeof(Book).Assembly).Build().Types;
        var uses = types.SelectMany(type => type.Dependencies.Select(dependency => (From: NameOf(type), To: NameOf(dependency.Target))))
            .Distinct()
            .Where(use => layerOf.ContainsKey(use.From) && layerOf.ContainsKey(use.To))
            .ToList();

        Assert.Contains((nameof(Valuer), nameof(SegmentMethod)), uses);
        Assert.Empty(uses.Where(use => !MayUse(layerOf[use.From], layerOf[use.To])).Select(use => $"{use.From} uses {use.To}"));
    }

    [Fact]
    public void Every_source_file_is_in_a_layer() =>
        Assert.Equal(LowestFirst.Append(Simulation).Order(), Sources().Select(LayerOf).Distinct().Order());

    // The simulator stands apart: no estimate may draw on it, and it may draw on no estimate.
    private static bool MayUse(string user, string used) => (user, used) switch
    {
        (Simulation, _) => used is Simulation or "Numerics" or "Basis",
        (_, Simulation) => false,
        _ => Array.IndexOf(LowestFirst, used) <= Array.IndexOf(LowestFirst, user),
    };

    private static IEnumerable<string> Sources() => Directory.EnumerateFiles(Folder, "*.cs", SearchOption.AllDirectories);

    private static string LayerOf(string path) => Path.GetRelativePath(Folder, path).Split(Path.DirectorySeparatorChar)[0];

    private static Dictionary<string, string> LayersByType() => Sources()
        .SelectMany(path => TopLevelType().Matches(File.ReadAllText(path)).Select(match => (match.Groups["name"].Value, LayerOf(path))))
        .Distinct()
        .ToDictionary();

    /// <summary>The top-level type that it is in, or nothing for one of another namespace.</summary>
    private static string NameOf(IType type) => OwnType().Match(type.FullName).Groups["name"].Value;

    [GeneratedRegex(@"^(public|internal)[a-z ]* (class|struct|record|interface|enum) (?<name>[A-Z]\w*)", RegexOptions.Multiline)]
    private static partial Regex TopLevelType();

    [GeneratedRegex(@"^ClaimsLedger\.Reserving\.(?<name>\w+)")]
    private static partial Regex OwnType();
}
