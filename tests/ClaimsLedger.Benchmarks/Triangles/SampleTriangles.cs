using System.Globalization;
using ClaimsLedger.Reserving;
using MathNet.Numerics.Distributions;
using static System.FormattableString;

namespace ClaimsLedger.Benchmarks;

/// <summary>The triangles that the methods are timed on, and the files that hold them.</summary>
internal static class SampleTriangles
{
    /// <summary>Taylor and Ashe (1983), as printed in Mack (1993), table 1.</summary>
    public static double[][] TaylorAshe { get; } =
    [
        [357848, 1124788, 1735330, 2218270, 2745596, 3319994, 3466336, 3606286, 3833515, 3901463],
        [352118, 1236139, 2170033, 3353322, 3799067, 4120063, 4647867, 4914039, 5339085],
        [290507, 1292306, 2218525, 3235179, 3985995, 4132918, 4628910, 4909315],
        [310608, 1418858, 2195047, 3757447, 4029929, 4381982, 4588268],
        [443160, 1136350, 2128333, 2897821, 3402672, 3873311],
        [396132, 1333217, 2180715, 2985752, 3691712],
        [440832, 1288463, 2419861, 3483130],
        [359480, 1421128, 2864498],
        [376686, 1363294],
        [344014],
    ];

    /// <summary>
    /// A full square of cumulative amounts, whose increments are gammas that fall away with age, about as volatile as Taylor and Ashe's.
    /// </summary>
    public static double[][] Square(int size, int seed)
    {
        var random = new SeededRandom(seed);
        return
        [
            .. Enumerable.Range(0, size).Select(_ =>
            {
                var sum = 0.0;
                return Enumerable.Range(0, size)
                    .Select(age => sum += Math.Ceiling(50_000 * Gamma.Sample(random, 20 * Math.Exp(-5.0 * age / size), 1))).ToArray();
            }),
        ];
    }

    public static double[][] UpperHalf(double[][] square) => [.. square.Select((row, origin) => row[..^origin])];

    public static string WideFile(double[][] rows) => string.Join(
        '\n',
        rows.Select((row, origin) => string.Join(',', row.Prepend(origin + 1).Select(cell => cell.ToString(CultureInfo.InvariantCulture))))
            .Prepend("origin," + string.Join(',', Enumerable.Range(1, rows.Length)))) + "\n";

    /// <summary>Full ten-year squares in the thirteen columns of the Casualty Actuarial Society's Schedule P files.</summary>
    public static IEnumerable<string> SchedulePFile(int companies) =>
    [
        "GRCODE,GRNAME,AccidentYear,DevelopmentYear,DevelopmentLag,IncurLoss,CumPaidLoss,BulkLoss,Direct,Ceded,Net,Single,Posted",
        .. from company in Enumerable.Range(1, companies)
           from row in Square(10, company).Index()
           from paid in row.Item.Index()
           let year = 1988 + row.Index
           select Invariant($"{company},Mutual Insurance Grp {company},{year},{year + paid.Index},{paid.Index + 1},")
               + Invariant($"{row.Item[^1]},{paid.Item},1250,400699,5957,394742,0,281872"),
    ];
}
