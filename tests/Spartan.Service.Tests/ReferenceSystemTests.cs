using System.Globalization;
using System.IO.Compression;
using Spartan.Service.Inputs;
using Spartan.Service.ReferenceSystems;
using Xunit.Abstractions;

namespace Spartan.Service.Tests;

/// <summary>The reference is PROJ, through points that tools/reference_systems wrote down, and text that GDAL wrote.</summary>
public class ReferenceSystemTests(ITestOutputHelper output)
{
    private const double ToleranceInMetres = 3;

    private const string DutchPrj = """
        PROJCS["RD_New",GEOGCS["GCS_Amersfoort",DATUM["D_Amersfoort",SPHEROID["Bessel_1841",6377397.155,299.1528128]],
        PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Double_Stereographic"],PARAMETER["False_Easting",155000.0],
        PARAMETER["False_Northing",463000.0],PARAMETER["Central_Meridian",5.38763888888889],PARAMETER["Scale_Factor",0.9999079],
        PARAMETER["Latitude_Of_Origin",52.1561605555556],UNIT["Meter",1.0]]
        """;

    private const string LongIslandPrj = """

        PROJCS["NAD_1983_StatePlane_New_York_Long_Island_FIPS_3104_Feet",GEOGCS["GCS_North_American_1983",
        DATUM["D_North_American_1983",SPHEROID["GRS_1980",6378137.0,298.257222101]],
        PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Lambert_Conformal_Conic"],
        PARAMETER["False_Easting",984250.0],PARAMETER["False_Northing",0.0],PARAMETER["Central_Meridian",-74.0],
        PARAMETER["Standard_Parallel_1",41.0333333333333],PARAMETER["Standard_Parallel_2",40.6666666666667],
        PARAMETER["Latitude_Of_Origin",40.1666666666667],UNIT["US survey foot",0.304800609601219]]
        """;

    private const string LonLatPrj = """
        GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],PRIMEM["Greenwich",0.0],
        UNIT["Degree",0.0174532925199433]]
        """;

    private const string UtmWkt2 = """

        PROJCRS["ETRS89 / UTM zone 32N",BASEGEODCRS["ETRS89",
        DATUM["European Terrestrial Reference System 1989",ELLIPSOID["GRS 1980",6378137,298.257222101,LENGTHUNIT["metre",1]]],
        PRIMEM["Greenwich",0,ANGLEUNIT["degree",0.0174532925199433]]],CONVERSION["UTM zone 32N",METHOD["Transverse Mercator"],
        PARAMETER["Latitude of natural origin",0,ANGLEUNIT["degree",0.0174532925199433]],
        PARAMETER["Longitude of natural origin",9,ANGLEUNIT["degree",0.0174532925199433]],
        PARAMETER["Scale factor at natural origin",0.9996,SCALEUNIT["unity",1]],PARAMETER["False easting",500000,LENGTHUNIT["metre",1]],
        PARAMETER["False northing",0,LENGTHUNIT["metre",1]]],CS[Cartesian,2],AXIS["(E)",east,ORDER[1],LENGTHUNIT["metre",1]],
        AXIS["(N)",north,ORDER[2],LENGTHUNIT["metre",1]]]
        """;

    private static readonly Crs[] Known =
    [
        .. Enumerable.Range(1024, 32767 - 1024).Select(code => new Crs(code)).Where(crs => crs.Wkt is not null),
    ];

    private static readonly (Crs Source, Crs Target, double[][] Points)[] References = [.. ReadReferences()];

    [Fact]
    public void Every_transformable_system_agrees_with_PROJ_to_and_from_WGS_84()
    {
        Assert.Equal(
            Known.Where(crs => crs.CanBeTransformed),
            References
                .Where(line => line.Source == Crs.LonLat && line.Points.Length > 0)
                .Select(line => line.Target)
                .OrderBy(crs => crs.Code)
        );
        AssertAgreement(References.Where(line => line.Source == Crs.LonLat));
    }

    [Fact]
    public void Pairs_of_other_systems_agree_with_PROJ() => AssertAgreement(References.Where(line => line.Source != Crs.LonLat));

    [Fact]
    public void The_usual_systems_can_be_transformed()
    {
        static IEnumerable<int> Zones(int first, int last) => Enumerable.Range(first, last - first + 1);
        // csharpier-ignore
        int[] codes =
        [
            4326, 3857, 4258, 4269, 28992, 27700, 31370, 2154, 2056, 21781, 3035, 5070, 3577, 6933, 3413, 3031, 3976, 2193, 31467, 3067,
            3006, 2263, 2229, .. Zones(32601, 32660), .. Zones(32701, 32760), .. Zones(25828, 25838), .. Zones(26901, 26923),
            .. Zones(28348, 28358), .. Zones(7846, 7859),
        ];
        Assert.All(codes, code => Assert.True(new Crs(code).CanBeTransformed));
    }

    [Theory]
    [InlineData(1024)] // unassigned
    [InlineData(4978)] // geocentric
    [InlineData(5709)] // vertical
    [InlineData(27200)] // the New Zealand Map Grid's own method
    [InlineData(2383)] // Xian 1980, with no published shift
    [InlineData(9000)] // ITRF2014
    [InlineData(3411)] // deprecated, and read by GDAL as 3413
    [InlineData(5513)] // southing before westing
    public void A_system_that_cannot_be_transformed_is_refused_both_ways(int code)
    {
        Assert.False(new Crs(code).CanBeTransformed);
        Assert.Null(new Crs(code).TransformTo(Crs.LonLat));
        Assert.Null(Crs.LonLat.TransformTo(new Crs(code)));
    }

    [Fact]
    public void A_pair_whose_datums_PROJ_mistakes_for_one_is_refused()
    {
        Assert.Null(new Crs(4818).TransformTo(new Crs(3398)));
        Assert.NotNull(new Crs(4818).TransformTo(new Crs(5514)));
    }

    [Theory]
    [InlineData(9518, 4326, true)]
    [InlineData(5498, 4269, true)]
    [InlineData(4979, 4326, true)]
    [InlineData(7415, 28992, false)]
    [InlineData(4807, 4807, true)]
    [InlineData(4978, 4978, false)]
    [InlineData(1024, 1024, false)]
    public async Task A_compound_or_3D_system_stands_for_its_horizontal_part(int code, int horizontal, bool isGeographic)
    {
        Assert.Equal((new Crs(horizontal), isGeographic), (new Crs(code).Horizontal, new Crs(code).IsGeographic));

        byte[] tiff = await Service.Shared.Client.GetByteArrayAsync($"/v1/fields?{Service.Query}&nx=2&ny=2&seed=1&format=tiff&crs={code}");
        ushort[] geoKey = [(ushort)(isGeographic ? 2048 : 3072), 0, 1, (ushort)horizontal];
        Assert.True(tiff.AsSpan().IndexOf([.. geoKey.SelectMany(BitConverter.GetBytes)]) > 0);
    }

    [Theory]
    [InlineData(4326, 3857, 0, 90)]
    [InlineData(4326, 4258, 0, 91)]
    [InlineData(4326, 28992, 178460, 50)]
    [InlineData(4326, 32631, 93, 0)]
    [InlineData(4326, 3413, 0, -90)]
    [InlineData(3035, 4326, 2e7, 2e7)]
    [InlineData(6933, 4326, 0, 8e6)]
    [InlineData(5070, 4326, 0, 2e7)]
    public void A_point_with_no_image_is_NaN(int source, int target, double x, double y) =>
        Assert.Equal((double.NaN, double.NaN), new Crs(source).TransformTo(new Crs(target))!.Apply(x, y));

    [Theory]
    [InlineData(3413, 90)]
    [InlineData(3031, -90)]
    [InlineData(6931, 90)]
    public void A_polar_systems_origin_is_the_pole(int code, double latitude)
    {
        (double x, double y) = Crs.LonLat.TransformTo(new Crs(code))!.Apply(12, latitude);
        Assert.Equal(0, double.Hypot(x, y), 1e-3);
        Assert.Equal(latitude, new Crs(code).TransformTo(Crs.LonLat)!.Apply(0, 0).Y, 1e-8);
    }

    [Fact]
    public void Longitudes_from_0_to_360_get_the_same_datum_shift()
    {
        Reprojection toBritain = Crs.LonLat.TransformTo(new Crs(27700))!;
        Assert.Equal(toBritain.Apply(-2, 53).X, toBritain.Apply(358, 53).X, 1e-6);
    }

    [Fact]
    public void Any_numbers_give_a_finite_point_or_NaN_and_allocate_nothing()
    {
        double[] numbers = [0, 10, 50, 90, -90, 180, 1e6, -3e7, 1e300, double.NegativeInfinity, double.NaN];
        IEnumerable<Crs> systems = Known
            .Where(crs => crs.CanBeTransformed)
            .DistinctBy(crs => EpsgTable.FindHorizontal(crs.Code)!.Projection?.Method);
        foreach (Crs crs in systems.Append(new Crs(31467)))
        {
            foreach (Reprojection reprojection in new[] { crs.TransformTo(Crs.LonLat)!, Crs.LonLat.TransformTo(crs)! })
            {
                bool IsSound(int index) =>
                    reprojection.Apply(numbers[index / numbers.Length], numbers[index % numbers.Length]) is var (x, y)
                    && ((double.IsFinite(x) && double.IsFinite(y)) || (double.IsNaN(x) && double.IsNaN(y)));
                Assert.All(Enumerable.Range(0, numbers.Length * numbers.Length), index => Assert.True(IsSound(index)));

                long before = GC.GetAllocatedBytesForCurrentThread();
                for (int index = 0; index < numbers.Length * numbers.Length; index++)
                    IsSound(index);
                Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
            }
        }
    }

    [Fact]
    public void Every_system_covers_its_own_area() =>
        Assert.All(References.Where(line => line.Target.Horizontal == line.Target), line =>
            Assert.All(line.Points, point => Assert.True(line.Target.Covers(point[2], point[3]), $"{line.Target}"))
        );

    [Theory]
    [InlineData(28992, 5.7, 50.9, false)]
    [InlineData(28992, 690000, 5650000, false)]
    [InlineData(4326, 178460, 329620, false)]
    [InlineData(4269, 5, 50, false)]
    [InlineData(4269, 260, 40, true)]
    [InlineData(32632, 920000, 5700000, true)]
    [InlineData(27200, 0, 0, true)]
    [InlineData(1024, 0, 0, true)]
    public void Covers_tells_a_wrong_code_from_a_stretched_zone(int code, double x, double y, bool covers) =>
        Assert.Equal(covers, new Crs(code).Covers(x, y));

    [Theory]
    [InlineData(28992, "m")]
    [InlineData(7415, "m")]
    [InlineData(2222, "ft")]
    [InlineData(2263, "US_survey_foot")]
    [InlineData(2314, "0.3047972654 m")]
    [InlineData(4326, null)]
    public void Units_have_their_UDUNITS_names(int code, string? unit) => Assert.Equal(unit, new Crs(code).LinearUnit);

    [Fact]
    public void CF_attributes_are_in_the_systems_own_unit_and_absent_where_CF_has_no_mapping()
    {
        static Dictionary<string, object> Attributes(int code) => new Crs(code).CfAttributes.ToDictionary();
        Assert.Equal("latitude_longitude", Attributes(9518)["grid_mapping_name"]);
        Assert.Equal(984250, (double)Attributes(2263)["false_easting"], 1e-6);
        Assert.Equal(2, ((double[])Attributes(2263)["standard_parallel"]).Length);
        Assert.Equal((-90.0, -71.0), (Attributes(3031)["latitude_of_projection_origin"], Attributes(3031)["standard_parallel"]));
        Assert.All([28992, 3857, 2056, 27572, 4807, 1024], code => Assert.Empty(Attributes(code)));
    }

    [Fact]
    public void Every_systems_own_WKT_is_identified() =>
        Assert.All(Known, crs => Assert.Equal((crs, crs.IsGeographic), (Crs.Identify(crs.Wkt!), Crs.DescribesDegrees(crs.Wkt!))));

    [Theory]
    [InlineData(4258)]
    [InlineData(4150)]
    [InlineData(32635)]
    public void A_systems_own_name_comes_before_anothers_alias(int code) =>
        Assert.Equal(new Crs(code), Crs.Identify(new Crs(code).Wkt!.Replace("AUTHORITY", "REMARK", StringComparison.Ordinal)));

    [Theory]
    [InlineData("EPSG:28992", 28992)]
    [InlineData("urn:ogc:def:crs:OGC:1.3:CRS84", 4326)]
    [InlineData(DutchPrj, 28992)]
    [InlineData($"\uFEFF{DutchPrj},VERTCS[\"NAP\"]\r\n", 28992)]
    [InlineData(LongIslandPrj, 2263)]
    [InlineData(LonLatPrj, 4326)]
    [InlineData(UtmWkt2, 25832)]
    [InlineData($"BOUNDCRS[SOURCECRS[{UtmWkt2}],TARGETCRS[]]", 25832)]
    [InlineData($"COMPD_CS[\"with heights\",{LonLatPrj},VERT_CS[\"local\"]]", 4326)]
    public void A_files_declaration_is_identified(string text, int code) =>
        Assert.Equal((new Crs(code), code == 4326), (Crs.Identify(text), Crs.DescribesDegrees(text)));

    [Theory]
    [InlineData(DutchPrj, "155000.0", "155001.0")]
    [InlineData(DutchPrj, "Double_Stereographic", "Transverse_Mercator")]
    [InlineData(DutchPrj, "6377397.155", "6378137.0")]
    [InlineData(DutchPrj, "GCS_Amersfoort", "GCS_Deutsches_Hauptdreiecksnetz")]
    [InlineData(DutchPrj, "RD_New", "Our_Site_Grid")]
    [InlineData(LongIslandPrj, "0.304800609601219", "0.3048")]
    [InlineData(LongIslandPrj, "-74.0", "-75.0")]
    [InlineData(LonLatPrj, "\"Greenwich\",0.0", "\"Paris\",2.337229")]
    [InlineData(UtmWkt2, "0.9996", "1")]
    public void An_edited_declaration_is_not_taken_for_its_old_name(string text, string before, string after)
    {
        string edited = text.Replace(before, after, StringComparison.Ordinal);
        Assert.Null(Crs.Identify(edited));
        Assert.Equal(text == LonLatPrj, Crs.DescribesDegrees(edited));
    }

    [Fact]
    public void An_edited_declaration_is_not_taken_for_its_old_code() =>
        Assert.Null(
            Crs.Identify(new Crs(32631).Wkt!.Replace("\"central_meridian\",3", "\"central_meridian\",9", StringComparison.Ordinal))
        );

    [Fact]
    public void Junk_is_no_system()
    {
        string[] junk =
        [
            "",
            "EPSG:99999",
            "]",
            "PROJCS[]",
            "PROJCS[\"RD_New\"]",
            "PROJCS[\"x\",AUTHORITY[\"EPSG\",\"1e99\"]]",
            "BOUNDCRS[SOURCECRS[]]",
            "COMPD_CS[]",
            "A[\"" + new string('x', 5_000_000),
            new string('7', 5_000_000),
            string.Concat(Enumerable.Repeat("COMPD_CS[", 500_000)),
            .. Enumerable.Range(0, DutchPrj.Length).Select(length => DutchPrj[..length]),
        ];
        Assert.All(junk, text => Assert.Equal((null, false), (Crs.Identify(text), Crs.DescribesDegrees(text))));
    }

    private static IEnumerable<(Crs, Crs, double[][])> ReadReferences()
    {
        string path = Environment.GetEnvironmentVariable("PROJ_POINTS")
            ?? Service.PathOf("tests/Spartan.Service.Tests/Reference/proj-points.txt.gz");
        using var reader = new StreamReader(new GZipStream(File.OpenRead(path), CompressionMode.Decompress));
        while (reader.ReadLine() is { } line)
        {
            double[] numbers = [.. line.Split(' ').Select(number => double.Parse(number, CultureInfo.InvariantCulture))];
            yield return (new Crs((int)numbers[0]), new Crs((int)numbers[1]), [.. numbers.Skip(2).Chunk(6)]);
        }
    }

    private static double MetresBetween(Crs crs, (double X, double Y) point, double x, double y)
    {
        const double MetresPerDegree = 111_700;
        double unit = EpsgTable.FindHorizontal(crs.Code)!.Unit;
        return crs.IsGeographic
            ? MetresPerDegree
                * double.Hypot(Math.IEEERemainder((point.X - x) * unit, 360) * double.CosPi(y * unit / 180), (point.Y - y) * unit)
            : unit * double.Hypot(point.X - x, point.Y - y);
    }

    private static double ErrorAt(double[] point, Crs source, Crs target, Reprojection forward, Reprojection back) =>
        Math.Max(
            MetresBetween(target, forward.Apply(point[0], point[1]), point[2], point[3]),
            MetresBetween(source, back.Apply(point[2], point[3]), point[4], point[5])
        );

    private void AssertAgreement(IEnumerable<(Crs Source, Crs Target, double[][] Points)> lines)
    {
        (double Error, string Pair)[] errors =
        [
            .. from line in lines
            let forward = line.Source.TransformTo(line.Target)
            where forward is not null
            let back = line.Target.TransformTo(line.Source)!
            let error = line.Points.Aggregate(0.0, (worst, point) =>
                Math.Max(worst, ErrorAt(point, line.Source, line.Target, forward, back))
            )
            orderby error
            select (error, $"{line.Source} and {line.Target}"),
        ];
        // Only the rare pairs whose prime meridians differ may be refused.
        Assert.All(lines.Where(line => line.Source.TransformTo(line.Target) is null), line =>
            Assert.NotEqual(
                EpsgTable.FindHorizontal(line.Source.Code)!.PrimeMeridian,
                EpsgTable.FindHorizontal(line.Target.Code)!.PrimeMeridian
            )
        );
        output.WriteLine($"{errors.Length} pairs: median {errors[errors.Length / 2].Error:g2} m, worst {errors[^1]}");
        string[] failures = [.. errors.Where(pair => !(pair.Error <= ToleranceInMetres)).Select(pair => $"{pair.Pair}: {pair.Error:g3} m")];
        Assert.True(failures.Length == 0, string.Join('\n', failures));
    }
}
