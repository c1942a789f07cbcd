using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving.Tests;

/// <summary>Cumulative triangles that are printed in papers, so that the tests on them need no other data.</summary>
internal static class Published
{
    private static readonly Dictionary<string, Printed> Triangles = new()
    {
        // Reinsurance Association of America, as in Mack, "Measuring the Variability of Chain Ladder Reserve Estimates" (1994).
        ["raa"] = new(1981, """
            5012 8269 10907 11805 13539 16181 18009 18608 18662 18834
            106 4285 5396 10666 13782 15599 15496 16169 16704
            3410 8992 13873 16141 18735 22214 22863 23466
            5655 11555 15766 21266 23425 26083 27067
            1092 9565 15836 22169 25955 26180
            1513 6445 11702 12935 15852
            557 4020 10946 12314
            1351 6947 13112
            3133 5395
            2063
            """),

        // Taylor and Ashe, "Second Moments of Estimates of Outstanding Claims" (1983), as in Mack, ASTIN Bulletin 23 (1993).
        ["genins"] = new(null, """
            357848 1124788 1735330 2218270 2745596 3319994 3466336 3606286 3833515 3901463
            352118 1236139 2170033 3353322 3799067 4120063 4647867 4914039 5339085
            290507 1292306 2218525 3235179 3985995 4132918 4628910 4909315
            310608 1418858 2195047 3757447 4029929 4381982 4588268
            443160 1136350 2128333 2897821 3402672 3873311
            396132 1333217 2180715 2985752 3691712
            440832 1288463 2419861 3483130
            359480 1421128 2864498
            376686 1363294
            344014
            """),

        // Sanders's mortgage guarantee business, as in the same paper of Mack's.
        ["mortgage"] = new(null, """
            58046 127970 476599 1027692 1360489 1647310 1819179 1906852 1950105
            24492 141767 984288 2142656 2961978 3683940 4048898 4115760
            32848 274682 1522637 3203427 4445927 5158781 5342585
            21439 529828 2900301 4999019 6460112 6853904
            40397 763394 2920745 4989572 5648563
            90748 951994 4210640 5866482
            62096 868480 1954797
            24983 284441
            13121
            """),

        // Merz and Wüthrich, "Modelling the Claims Development Result for Solvency Purposes" (2008).
        ["mw2008"] = new(null, """
            2202584 3210449 3468122 3545070 3621627 3644636 3669012 3674511 3678633
            2350650 3553023 3783846 3840067 3865187 3878744 3898281 3902425
            2321885 3424190 3700876 3798198 3854755 3878993 3898825
            2171487 3165274 3395841 3466453 3515703 3548422
            2140328 3157079 3399262 3500520 3585812
            2290664 3338197 3550332 3641036
            2148216 3219775 3428335
            2143728 3158581
            2144738
            """),

        // Quarg and Mack, "Munich Chain Ladder" (2004).
        ["mcl-paid"] = new(null, """
            576 1804 1970 2024 2074 2102 2131
            866 1948 2162 2232 2284 2348
            1412 3758 4252 4416 4494
            2286 5292 5724 5850
            1868 3778 4648
            1442 4010
            2044
            """),
        ["mcl-incurred"] = new(null, """
            978 2104 2134 2144 2174 2182 2174
            1844 2552 2466 2480 2508 2454
            2904 4354 4698 4600 4644
            3502 5958 6070 6142
            2812 4882 4852
            2642 4406
            5022
            """),

        // Orr, "A Simple Multi-State Reserving Model".
        ["orr-reported"] = new(null, """
            22 55 72 82 85 88 91 95 96 97
            22 57 80 91 103 108 115 118 120
            23 57 79 91 96 100 103 104
            21 48 70 81 90 94 98
            19 48 67 85 95 102
            15 40 58 66 78
            18 48 66 78
            16 46 65
            21 42
            12
            """),

        // Berquist and Sherman, "Loss Reserve Adequacy Testing" (1977): auto bodily injury, and medical malpractice.
        ["autobi-paid"] = new(1969, """
            1904 5398 7496 8882 9712 10071 10199 10256
            2235 6261 8691 10443 11346 11754 12031
            2441 7348 10662 12655 13748 14235
            2503 8173 11810 14176 15383
            2838 8712 12728 15278
            2405 7858 11771
            2759 9182
            2801
            """),
        ["autobi-reported"] = new(1969, """
            6553 7696 7770 7799 7814 7819 7820 7821
            7277 8537 8615 8661 8675 8679 8682
            8259 9765 9884 9926 9940 9945
            7858 9474 9615 9664 9680
            7808 9376 9513 9562
            6278 7614 7741
            6446 7884
            6115
            """),
        ["autobi-finalised"] = new(1969, """
            4079 6616 7192 7494 7670 7749 7792 7806
            4429 7230 7899 8291 8494 8606 8647
            4914 8174 9068 9518 9761 9855
            4497 7842 8747 9254 9469
            4419 7665 8659 9093
            3486 6214 6916
            3516 6226
            3230
            """),
        ["medmal-paid"] = new(1969, """
            125000 406000 1443000 2986000 4467000 8179000 12638000 15815000
            43000 529000 2016000 3641000 7523000 14295000 18983000
            295000 1147000 2479000 5071000 11399000 17707000
            50000 786000 3810000 9771000 18518000
            213000 833000 3599000 11292000
            172000 1587000 6267000
            210000 1565000
            209000
            """),
        ["medmal-incurred"] = new(1969, """
            2897000 5160000 10714000 15228000 16611000 20899000 22892000 23506000
            4828000 10707000 16907000 22840000 26211000 31970000 32216000
            5455000 11941000 20733000 30928000 42395000 48377000
            8732000 18633000 32143000 57196000 61163000
            11228000 19967000 50143000 73733000
            8706000 33459000 63477000
            12928000 48904000
            15791000
            """),
        ["medmal-reported"] = new(1969, """
            782 912 1157 1500 1414 1256 1189 1097
            665 1006 1304 1605 1535 1365 1311
            928 1470 1954 2151 1953 1665
            1049 1629 2074 2284 2183
            1109 1448 1659 2216
            1054 1487 1845
            1156 1520
            1211
            """),
        ["medmal-finalised"] = new(1969, """
            33 72 156 294 380 491 656 738
            5 49 155 255 440 610 772
            50 141 234 352 525 609
            6 68 246 390 661
            21 60 119 339
            21 69 182
            18 48
            15
            """),
    };

    /// <summary>That of Clark, CAS Forum (Fall 2003), for Taylor and Ashe's triangle: 10 million, rising by 0.4 million a year.</summary>
    public static ExposureTable ClarksPremium { get; } = new(
        [.. Enumerable.Range(0, 10).Select(origin => new OriginExposure($"{origin + 1}", 10_000_000m + 400_000m * origin))]);

    /// <summary>Null if it is not one of these.</summary>
    public static Triangle? Find(string name, Measure measure)
    {
        if (Triangles.GetValueOrDefault(name) is not var (firstYear, rows))
            return null;
        var triangle = Ladder.Of(measure, rows.ReplaceLineEndings("|"));
        var numbers = Enumerable.Range(firstYear ?? 1, triangle.Origins.Count).ToList();
        return triangle with
        {
            Origins = numbers.ConvertAll(number => FormattableString.Invariant($"{number}")),
            OriginStarts = firstYear is null ? null : numbers.ConvertAll(year => new YearMonth(year, 1)),
            AsOf = firstYear is null ? null : new DateOnly(numbers[^1], 12, 31),
        };
    }

    /// <param name="FirstYear">Null where the origins are only numbered.</param>
    private sealed record Printed(int? FirstYear, string Rows);
}
