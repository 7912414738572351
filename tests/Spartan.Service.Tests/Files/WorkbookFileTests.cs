using Spartan.Service.Readers;
using static Spartan.Service.Tests.Service;

namespace Spartan.Service.Tests.Files;

public class WorkbookFileTests : FileTests
{
    private const string Title = "North field\t\t\t\n\t\t\t\n";

    private static readonly string Wells =
        "x\ty\tvalue\tname\n"
        + string.Concat(
            Enumerable.Range(0, 6).Select(i => $"{500000.5 + 7 * i}\t{5300000.25 + i * i}\t{(i == 2 ? null : 1.125 * i - 3)}\tBrønn {i}\n")
        );

    [Theory]
    [InlineData("openpyxl.xlsx", Title, true)]
    [InlineData("libreoffice.xlsx", Title, true)]
    [InlineData("inline.xlsx", Title, false)]
    [InlineData("gdal.xlsx", "", false)]
    public void The_first_visible_sheet_with_cells_is_read_row_for_row(string name, string title, bool hasOtherSheets)
    {
        DelimitedText table = Open<DelimitedText>(Saved(name));
        Assert.True(table.IsFromWorkbook);
        Assert.Equal(title + Wells, Text(Saved(name)));
        Assert.Equal(
            hasOtherSheets
                ? ["data was read from its sheet \"Wells\", and also has cells in \"Hidden\", \"Kinds\". Choose with sheet."]
                : [],
            table.Warnings
        );
    }

    [Theory]
    [InlineData("libreoffice.xlsx", "#DIV/0!\t0.2\tab\t", 0)]
    [InlineData("openpyxl.xlsx", "\t\t\t", 1)]
    public void Each_kind_of_cell_has_its_text(string name, string formulas, int warnings)
    {
        Assert.Equal(
            [
                "2020-03-01\t2020-03-01T12:30:05\t06:15:00\tTRUE",
                "\"5\"\" pipe\"\t\"a\tb\"\ttwo lines\t#N/A",
                formulas,
                "0.1\t1.5E-20\t\t12",
                "",
            ],
            Text(Saved(name), "kinds").Split('\n')
        );
        Assert.Equal(warnings, Open<DelimitedText>(Saved(name), "4").Warnings.Length);
    }

    [Fact]
    public void Dates_from_1904_rich_text_and_uncalculated_formulas_are_understood()
    {
        Assert.Equal("2020-03-01\tCO2 flux\t0\n", Text(Saved("mac.xlsx")));
        Assert.Contains("formulas", Assert.Single(Open<DelimitedText>(Saved("mac.xlsx")).Warnings));
    }

    [Fact]
    public void A_sheet_is_chosen_even_if_hidden_and_refused_if_unknown_or_empty()
    {
        Assert.Equal("secret\n", Text(Saved("openpyxl.xlsx"), "HIDDEN"));
        Assert.StartsWith("sheet must be one of \"Empty\", \"Hidden\", \"Wells\", \"Kinds\"", Refusal(Saved("openpyxl.xlsx"), "5"));
        Assert.Contains("no cells in its sheet \"Empty\"", Refusal(Saved("openpyxl.xlsx"), "1"));
    }

    [Fact]
    public void Cells_need_no_references_and_may_have_a_prefix_and_a_guide_to_pronunciation() =>
        Assert.Equal(
            "1\t\tyama\n\t\t\n2\t\t\n",
            Text(
                WithSheet(
                    """
                    <x:worksheet xmlns:x="http://purl.oclc.org/ooxml/spreadsheetml/main"><x:sheetData>
                      <x:row> <x:c><x:v>1</x:v></x:c> <x:c><x:v/></x:c>
                        <x:c t="inlineStr"><x:is> <x:t>yama</x:t> <x:rPh><x:t>guide</x:t></x:rPh> </x:is></x:c> </x:row>
                      <x:row/> <x:row><x:c><x:v>2</x:v></x:c></x:row>
                    </x:sheetData></x:worksheet>
                    """
                )
            )
        );

    [Fact]
    public void XML_that_would_fill_the_memory_is_refused()
    {
        string[] sheets =
        [
            "<!DOCTYPE a [<!ENTITY b 'c'>]><a>&b;</a>",
            string.Concat(Enumerable.Repeat("<a>", 100)) + string.Concat(Enumerable.Repeat("</a>", 100)),
            $"<a b='{new string('c', 1 << 20)}'/>",
            $"<a>{string.Concat(Enumerable.Range(0, 20_000).Select(i => $"<b{i}/>"))}</a>",
        ];
        Assert.All(sheets, sheet => Assert.Contains("damaged or incomplete xlsx", Refusal(WithSheet(sheet))));
    }

    private static byte[] WithSheet(string xml) => Changed("gdal.xlsx", "sheet1.xml", _ => Utf8(xml));
}
