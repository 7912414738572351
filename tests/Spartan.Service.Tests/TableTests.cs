using static Spartan.Service.Tests.Service;

namespace Spartan.Service.Tests;

/// <summary>Tables as people save them. Cross-validation gives back the rows as they were read.</summary>
public class TableTests
{
    private const string Url = "/v1/cross-validation?type=exponential&variance=1&range=1000";
    private const string Clean = "x,y,value\n1.5,2,-3.25\n1040,5.5,6\n7,8,0.125\n";

    [Theory]
    [InlineData(Clean)]
    [InlineData("\uFEFFX,Y,Value\r\n1.5,2,-3.25\r\n\r\n1040,5.5,6\r\n,,\r\n7,8,.125\u001A")]
    [InlineData("x,y,value\r1.5,2,-3.25\r1.04E+03,5.5,+6\r7,8,0.125")]
    [InlineData("sep=;\nx;y;value\n1,5;2;−3,25\n1040;5,5;6\n7;8;0,125\n")]
    [InlineData("x\ty\tvalue\t\n1,5\t2\t-3,25\t\n1040\t5,5\t6\t\n7\t8\t0,125\t\n")]
    [InlineData("x | y | value\n 1.5 | 2 | -3.25\n1040 | 5.5 | 6\n7 | 8 | 0.125")]
    [InlineData("# x y value\n  1.5   2 -3.25\n1040 5.5\t6\n7 8 0.125 \n")]
    [InlineData(
        "Survey of \"x, y and value\n\nx, y, value in metres\n\"x\", \"y\", \"value\"\n\"1,5\",2,\"-3,25\"\n1040,\"5,5\",6\n7,8,\"0,125\"\n"
    )]
    [InlineData("Table of x y value\nx,y,value\n1.5,2,-3.25\n1040,5.5,6\n7,8,0.125\n")]
    [InlineData("\"\",\"x\",\"y\",\"value\"\n\"1\",1.5,2,-3.25\n\"2\",1040,5.5,6\n\"3\",7,8,0.125\n")]
    [InlineData("\"x\",\"y\",\"value\"\n\"1\",1.5,2,-3.25\n\"2\",1040,5.5,6\n\"5\",7,8,0.125\n")]
    [InlineData("x y value\na 1.5 2 -3.25\nb 1040 5.5 6\nc 7 8 0.125\n")]
    [InlineData("X,x,y,value\n1,1.5,2,-3.25\n2,1040,5.5,6\n3,7,8,0.125\n")]
    [InlineData("note,value,y,x\n5\" pipe,-3.25,2,1.5\n\"a, \"\"b\"\"\nc\",6,5.5,1040\nno. 3 12\" core,0.125,8,7\n")]
    [InlineData("x,y,value,\n1.5,2,-3.25,\n1040,5.5,6,checked\n7,8,0.125,\n")]
    [InlineData("x,y,value\n1.5,2,-3.25,\n1040,5.5,6,\n7,8,0.125")]
    [InlineData("id,x,y,value\n#1,1.5,2,-3.25\n#2,1040,5.5,6\n#3,7,8,0.125\n")]
    [InlineData("1.5 2 -3.25\n1040 5.5 6\n7 8 0.125\n")]
    [InlineData("\n;;\n1,5;2;-3,25\n1040;5,5;6\n7;8;0,125\n")]
    [InlineData("Two lines\nof title\n\n3\nAu\nx\ny\n-3.25D+00 1.5D+00 2\n6 1.04D+03 5.5\n1.25D-01 7 8\n")]
    [InlineData("% zinc y x\n-3.25 2 1.5\n6 5.5 1040\n0.125 8 7\n")]
    [InlineData("1,5 2,0 -3,25\n1040 5,5 6\n7 8 0,125\n")]
    [InlineData("1.5, 2, -3.25\r\n1040, 5.5, 6\r\n7, 8, 0.125")]
    [InlineData("# x, y, zinc\n1.5e+00 2.0e+00 -3.25e+00\n1.04e+03 5.5e+00 6e+00\n7e+00 8e+00 1.25e-01\n")]
    [InlineData("# made by savetxt\n# x y value\n1.5,2,-3.25\n1040,5.5,6\n7,8,0.125\n")]
    [InlineData("x y z\n1.5 2 -3.25\n1040 5.5 6\n7 8 0.125\n")]
    [InlineData("X (m) Y (m) Zn [ppm]\n1.5 2 -3.25\n1040 5.5 6\n7 8 0.125\n")]
    [InlineData(
        "Easting and Northing in metres\n,Site,Northing [m],Easting[m],Zn (mg/kg)\n0,a,2,1.5,-3.25\n1,b,5.5,1040,6\n2,c,8,7,0.125\n"
    )]
    [InlineData("x,y,2019\n1.5,2,-3.25\n1040,5.5,6\n7,8,0.125\n")]
    [InlineData("geom;zinc\nPOINT(1.5 2);-3,25\nPoint Z (1040  5.5 0);6\nMULTIPOINT ((7 8));0,125\n")]
    [InlineData("A 5\" core, x y value\n3\nXlocation\nYlocation\nPrimary grade\n 1.5 2 -3.25\n 1040 5.5 6\n 7 8 0.125\n")]
    [InlineData("\n3 1 1 3\nEasting   feet\nNorthing  feet\nArsenic   ppm\n1.5,2,-3.25\n1040,5.5,6\n7,8,0.125\n")]
    [InlineData("Walker\n4\nId\nY location in meter\nX location in meter\nvalue, in ppm\n1 2 1.5 -3.25\n2 5.5 1040 6\n3 8 7 0.125\n")]
    public async Task A_saved_form_reads_as_the_clean_table(string csv)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        foreach (Encoding encoding in (Encoding[])[Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.UTF32])
            AssertClean(await Shared.Upload(Url, encoding.GetBytes(csv), "text/csv"));
    }

    [Theory]
    [InlineData("{'x': [1.5, 1040, 7], 'Y': [2, 5.5, 8], 'value': [-3.25, '6', [0.125]], 'note': 'unused'}")]
    [InlineData(
        "[{'x': 1.5, 'y': 2, 'value': -3.25}, {'value': 6, 'y': 5.5, 'x': 1040, 'note': 'NaN'}, {'x': [7], 'y': [8], 'VALUE': [0.125]}]"
    )]
    [InlineData(
        """
            {'type': 'FeatureCollection', 'crs': {'type': 'name', 'properties': {'name': 'urn:ogc:def:crs:EPSG::28992'}}, 'features': [
              {'geometry': {'type': 'Point', 'coordinates': [1.5, 2, 99]}, 'properties': {'value': -3.25, 'x': 0}},
              {'geometry': {'type': 'MultiPoint', 'coordinates': [[1040, 5.5]]}, 'properties': {'value': 6}},
              {'geometry': {'type': 'Point', 'coordinates': [7, 8]}, 'properties': {'value': 0.125}}]}
            """
    )]
    public async Task A_json_table_reads_as_the_clean_table(string data) =>
        AssertClean(await Shared.Upload(Url, $"{{'data': {data}}}".Replace('\'', '"'), "application/json"));

    [Fact]
    public async Task A_Windows_code_page_keeps_its_names_and_a_warning_keeps_them_as_text()
    {
        byte[] csv = Encoding.Latin1.GetBytes(Clean.Replace("value", "Höhe") + "9,9,\n");
        Reply reply = await Shared.Upload($"{Url}&valueColumn=HÖHE&format=csv", csv, "application/x-www-form-urlencoded");
        Assert.Equal(
            "1 of 4 rows were left out for missing values (1 in \"HÖHE\").",
            (string?)JsonNode.Parse(reply.Ok().Headers["Spartan-Warnings"])![0]
        );
        Assert.True(Ascii.IsValid(reply.Headers["Spartan-Warnings"]));
    }

    [Fact]
    public async Task A_declared_code_page_is_used_for_the_names()
    {
        byte[] csv = CodePagesEncodingProvider.Instance.GetEncoding(1251)!.GetBytes(Clean.Replace("value", "цинк"));
        AssertClean(await Shared.Upload($"{Url}&valueColumn=цинк", csv, "text/csv; charset=windows-1251"));
    }

    [Fact]
    public async Task A_header_too_wide_to_read_is_not_said_to_lack_its_columns() =>
        (await Shared.Upload(Url, string.Concat(Enumerable.Repeat("note,", 70_000)) + Clean, "text/csv")).Refused(
            400,
            "over 65536 columns"
        );

    [Theory]
    [InlineData("text/csv", "x,y,value\n0,0,NA\n1.5,2,-3.25\n,1,1\n1040,5.5,6\n1,1,nan\n7,8,0.125\n1,1\n")]
    [InlineData(
        "application/json",
        "{'data': {'x': [0, 1.5, null, 1040, 1, 7, 1], 'y': [-NaN, 2, 1, 5.5, 1, 8, 1], 'value': ['NA', -3.25, 1, 6, NaN, 0.125, {}]}}"
    )]
    public async Task Rows_with_missing_values_are_left_out_and_counted(string type, string body)
    {
        Reply reply = await Shared.Upload(Url, body.Replace('\'', '"'), type);
        Assert.Equal([1, 3, 5], reply.Numbers("rows"));
        Assert.Contains("4 of 7 rows", reply.Json["warnings"]!.ToJsonString());
    }

    [Theory]
    [InlineData("x,y,value\n1,2,3\n4,5,<0.1\n", "row 3", "\"value\"", "not a finite number")]
    [InlineData("x,y,value\n1,2,3\nm,m,ppm\n", "row 3", "\"x\"", "not a finite number")]
    [InlineData("x,y,value\n1,2,MISS\n3,4,5\n", "row 2", "\"value\"", "missing")]
    [InlineData("x,y,value,note\n0,0,950,\n1,0,1,022,\n2,0,980,\n", "row 3", "5 cells", "thousands")]
    [InlineData("x,y,value,note\n0,0,950,\n1,0,1,022,\n2,0,1,980,\n", "row 3", "5 cells", "thousands")]
    [InlineData("x,y,lead,zinc\n1,2,<3,4\n5,6,7,8\n", "no column \"value\"", "valueColumn", "\"lead\", \"zinc\"")]
    [InlineData("WKT,value\n\"POINT (1 2)\",3\n\"LINESTRING (1 2,3 4)\",3\n", "row 3", "\"WKT\"", "one point")]
    [InlineData("#DIV/0!,2,3\n4,5,6\n7,8,9\n", "row 1", "#DIV/0!", "not a finite number")]
    [InlineData("sgsim\n1 2 1 1\nvalue\n1\n2\n", "no column \"x\"", "xColumn", "\"value\"")]
    [InlineData("\"E\" \"N\" \"zn\"\n\"1\" 5 6 7\n\"2\" 8 9 1\n", "no column \"x\"", "xColumn", "\"E\", \"N\"")]
    [InlineData("1 2 3\n4 5\n", "row 2", "the first row has 3", "NA")]
    [InlineData("T\n3\na\nb\nc\n1 2 3\n", "no column \"x\"", "xColumn", "\"a\", \"b\", \"c\"")]
    [InlineData("x,y,value\n1,2,Inf\n", "row 2", "\"value\"", "not a finite number")]
    [InlineData("x,y,value\n1,2,3,5\n2,5,6,25\n", "row 2", "column 4", "Decimal commas")]
    [InlineData("x,y,value\n1.5,2,3\n1,234.5,6,7\n", "row 3", "4 cells", "header has 3")]
    [InlineData("x,y,value\n\"1,234\",2,3\n5,6,7\n", "row 2", "\"x\"", "thousands")]
    [InlineData("x,y,value\n\"1,234\",2.5,3\n", "row 2", "\"y\"", "one mark")]
    [InlineData("x;y;value\n1.234,5;2;3\n", "row 2", "\"x\"", "thousands")]
    [InlineData("x;y;value\n1,5;2;3\n181.072;4;5\n", "row 3", "\"x\"", "one mark")]
    [InlineData("x;y;value;other\n0;0;1.234;0,5\n1;1;999;1,5\n", "row 2", "\"value\"", "decimal=point")]
    [InlineData("x;y;value;other\n0;0;1,234;0.5\n1;1;999;1.5\n", "row 2", "\"value\"", "decimal=comma")]
    [InlineData("x\ty\tvalue\tnote\n1\t10\t5\t100\t\n2\t20\t7\t200\t\n", "every row", "column 1", "row names")]
    [InlineData("x,y,value,value\n1,2,3,4\n", "row 1", "columns 3 and 4", "both")]
    [InlineData("x,y,value,note\n1,2,3,\"open\n4,5,6,\"shut\" again\n", "row 2", "quote", "not closed")]
    [InlineData("x y value note\n1 2 a\n", "row 2", "3 cells", "NA")]
    [InlineData("easting,y,value\n1,2,3\n", "no column \"x\"", "xColumn", "\"easting\"")]
    [InlineData("1,2\n4,5\n", "no header", "1 to 2", "valueColumn")]
    [InlineData("x,y,value\n", "data", "no rows", "")]
    public async Task An_ambiguous_table_is_refused_with_its_row_column_and_cause(string csv, string row, string column, string cause) =>
        (await Shared.Upload(Url, csv, "text/csv")).Refused(400, row, column, cause);

    [Theory]
    [InlineData("xColumn=3&yColumn=4&valueColumn=1", "-3.25,a,1.5,2\n6,b,1040,5.5\n0.125,c,7,8\n")]
    [InlineData("valueColumn=1", "-3.25 1.5 2\n6 1040 5.5\n0.125 7 8\n")]
    [InlineData("xColumn=2&yColumn=1", "Rechts,Hoch,Zink\n2,1.5,-3.25\n5.5,1040,6\n8,7,0.125\n")]
    [InlineData("valueColumn=2", "x,y,1,2\n1.5,2,0,-3.25\n1040,5.5,0,6\n7,8,0,0.125\n")]
    [InlineData("valueColumn=zn", "x,y,Pb (ppm),Zn (ppm)\n1.5,2,0,-3.25\n1040,5.5,0,6\n7,8,0,0.125\n")]
    [InlineData("thousands=comma", "x,y,value\n1.5,2,-3.25\n\"1,040\",5.5,6\n7,8,0.125\n")]
    [InlineData("thousands=point", "x;y;value\n1,5;2;-3,25\n1.040,0;5,5;6\n7;8;0,125\n")]
    [InlineData("thousands=space", "x;y;value\n1,5;2;-3,25\n1\u202F040;5,5;6\n7;8;0,125\n")]
    public async Task A_table_that_needs_fields_reads_as_the_clean_table(string fields, string csv) =>
        AssertClean(await Shared.Upload($"{Url}&{fields}", csv, "text/csv"));

    [Theory]
    [InlineData("thousands=comma", "x;y;value\n1,5;2;3\n", "row 2")]
    [InlineData("thousands=point", "x;y;value\n1.5;2;3\n", "row 2")]
    [InlineData("thousands=point&decimal=point", "x;y;value\n1;2;3\n", "decimal mark too")]
    public async Task A_thousands_mark_is_dropped_only_between_threes(string fields, string csv, string cause) =>
        (await Shared.Upload($"{Url}&{fields}", csv, "text/csv")).Refused(400, cause);

    [Theory]
    [InlineData("x,y,value\nm,m,mg/kg\n1.5,2,-3.25\n1040,5.5,6\n7,8,0.125\n", "Row 2 has no numbers")]
    [InlineData("id,x,y,pH\n,[m],[m],-\na,1.5,2,-3.25\nb,1040,5.5,6\nc,7,8,0.125\n", "Row 2 has no numbers")]
    [InlineData("id,x,y,value\na,1.5,2,-3.25\n#b,9,9,9\n\"#c\",1040,5.5,6\n#N/A,7,8,0.125\n", "first row 3")]
    [InlineData("1.5 2 -3.25\n# a remark\n1040 5.5 6\n7 8 0.125\n", "first row 2")]
    [InlineData("9,9,\n1.5,2,-3.25\n1040,5.5,6\n7,8,0.125\n", "1 of 4 rows")]
    [InlineData("WKT,Zn （ppm）\nPOINT (9 9),NaN\nPOINT (1.5 2),-3.25\nPOINT (1040 5.5),6\nPOINT (7 8),0.125\n", "1 of 4 rows")]
    [InlineData("Survey 2019 2020\n# of 3 5 wells\n\n1,5;2;-3,25\n1040;5,5;6\n7;8;0,125\n", "text above row 4")]
    [InlineData("Au g/t East North\n1.5 2 -3.25\n1040 5.5 6\n7 8 0.125\n", "text above row 2")]
    [InlineData("1.5 2 -3.25 9\n1040 5.5 6 9\n7 8 0.125 9\n", "column 3 was taken as the value")]
    public async Task What_is_left_out_gets_a_warning(string csv, string warning)
    {
        Reply reply = await Shared.Upload(Url, csv, "text/csv");
        Assert.Equal([-3.25, 6, 0.125], reply.Numbers("observed"));
        Assert.Contains(warning, Assert.Single(reply.Warnings));
    }

    [Theory]
    [InlineData("xy.gpkg", false)]
    [InlineData("folder.shp.zip", false)]
    [InlineData("libreoffice.xlsx", true)]
    public async Task A_file_is_read_as_a_body_or_a_part(string name, bool isWorkbook)
    {
        string url = $"{Url}&valueColumn=value";
        Reply reply = await Shared.Upload(url, Saved(name), "application/x-www-form-urlencoded");
        // The third site has no value, and in a GIS layer the fifth has no shape.
        int[] sites = isWorkbook ? [0, 1, 3, 4, 5] : [0, 1, 3, 5];
        Assert.Equal(sites.Select(i => 5300000.25 + i * i), reply.Numbers("y"));
        Assert.Equal(sites.Select(i => 1.125 * i - 3), reply.Numbers("observed"));
        Assert.Equal(reply.Body, (await Shared.Form(url[4..], ("data", Saved(name)))).Body);
    }

    [Fact]
    public async Task Damaged_text_is_read_or_refused()
    {
        string[] tables =
        [
            .. typeof(TableTests)
                .GetMethod(nameof(A_saved_form_reads_as_the_clean_table))!
                .GetCustomAttributes(typeof(InlineDataAttribute), false)
                .Select(form => (string)((InlineDataAttribute)form).GetData(null!).First()[0]),
        ];
        string[] pieces =
        [
            ",",
            ";",
            "\t",
            " ",
            "\n",
            "\r",
            "\"",
            "#",
            "-",
            ".",
            "(",
            ")",
            "9",
            "1e999",
            "NA",
            "x",
            "z",
            "lon",
            "POINT M (",
            "\0",
        ];
        var random = new Random(1);
        for (int round = 0; round < int.Parse(Environment.GetEnvironmentVariable("SPARTAN_FUZZ_ROUNDS") ?? "40") * tables.Length; round++)
        {
            string text = tables[round % tables.Length];
            for (int edits = random.Next(1, 5); edits > 0; edits--)
            {
                int at = random.Next(text.Length + 1);
                text =
                    text[..at] + random.GetItems(pieces, 1)[0] + text[Math.Min(text.Length, at + random.GetItems([0, 1, 3, 99], 1)[0])..];
            }

            string fields = random.GetItems(["", "dimension=3", "dimension=1", "thousands=comma", "valueColumn=1", "driftColumns=2"], 1)[0];
            Reply reply = await Shared.Upload($"/v1/variogram?{fields}", text, "text/csv");
            Assert.True(reply.Status is 200 or 400 or 422, $"{reply.Status} with {fields} for {JsonValue.Create(text).ToJsonString()}");
        }
    }

    [Fact]
    public async Task The_decimal_mark_can_be_stated()
    {
        Reply reply = await Shared.Upload($"{Url}&decimal=comma", "x,y,value\n\"1,234\",2,3\n5,6,7\n", "text/csv");
        Assert.Equal([1.234, 5], reply.Numbers("x"));
    }

    private static void AssertClean(Reply reply)
    {
        Assert.Equal(
            [1.5, 1040, 7, 2, 5.5, 8, -3.25, 6, 0.125],
            [.. reply.Numbers("x"), .. reply.Numbers("y"), .. reply.Numbers("observed")]
        );
        Assert.Empty(reply.Json["warnings"]!.AsArray());
    }
}
