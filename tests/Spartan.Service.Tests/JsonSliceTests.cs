using System.Text.Json;
using Spartan.Service.Binding;

namespace Spartan.Service.Tests;

public class JsonSliceTests
{
    private static readonly string[] Scalars =
    [
        "0",
        "-1.5e3",
        "0.1",
        "true",
        "false",
        "null",
        "\"\"",
        "\"NaN\"",
        "\"é ] } , :\"",
        "\"\\\\\"",
        "\"\\\" NaN \\u0041\"",
        "\"Infinity\\\\\\\"\"",
    ];

    [Fact]
    public void Any_JSON_has_the_parts_that_the_framework_finds_in_it()
    {
        var random = new Random(1);
        for (int i = 0; i < 2000; i++)
        {
            string text = Generate(random, depth: 4);
            AssertSame(JsonElement.Parse(text), Parse(text));
        }
    }

    [Fact]
    public void Bare_words_are_replaced_where_they_lie_and_still_named_in_errors()
    {
        byte[] text = Encoding.UTF8.GetBytes($"[{string.Concat(Enumerable.Repeat("\"a\\\"NaN\", ", 50_000))}NaN, Infinity,-Infinity]");
        long before = GC.GetAllocatedBytesForCurrentThread();
        JsonSlice list = JsonText.Parse(text, "body", default);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, text.Length / 10);
        Assert.Equal("a\"NaN", list.Items().First().Text("body"));
        Assert.Equal(["NaN", "Infinity", "-Infinity"], list.Items().TakeLast(3).Select(item => item.Describe()));
        Assert.All(list.Items().TakeLast(3), item => Assert.False(item.TryNumber("body", out _)));
    }

    [Theory]
    [InlineData("""{"X": 1, " x": 2, "x": 3}""", "3")]
    [InlineData("""{"x": 3, "X": 1, "X": 2}""", "3")]
    [InlineData("""{" X ": 1}""", "1")]
    [InlineData("""{"y": 1}""", "absent")]
    public void A_name_in_its_own_case_wins(string json, string found) => Assert.Equal(found, Parse(json).Member("x", "data").Describe());

    [Theory]
    [InlineData("""{"x": 1, "x": 2}""")]
    [InlineData("""{"X": 1, "x ": 2}""")]
    public void Two_equal_claims_to_a_name_are_refused(string json) =>
        Assert.Contains("twice", Assert.Throws<InvalidInputException>(() => Parse(json).Member("x", "data")).Message);

    [Fact]
    public void An_error_stays_small_however_long_the_text_after_its_fault() =>
        Assert.InRange(Assert.Throws<InvalidInputException>(() => Parse($"[nul {new string('x', 100_000)}]")).Message.Length, 1, 500);

    private static JsonSlice Parse(string text) => JsonText.Parse(Encoding.UTF8.GetBytes(text), "body", default);

    private static string Generate(Random random, int depth)
    {
        string Padded(string text) => random.GetString(" \t\r\n", random.Next(2)) + text + random.GetString(" \t\r\n", random.Next(2));
        string Parts(Func<string> part) => Padded(string.Join(',', Enumerable.Range(0, random.Next(4)).Select(_ => part())));
        string Name() => Padded(random.GetItems([.. Scalars.Where(scalar => scalar[0] == '"')], 1)[0]);
        return Padded(
            (depth == 0 ? 0 : random.Next(3)) switch
            {
                0 => random.GetItems(Scalars, 1)[0],
                1 => $"[{Parts(() => Generate(random, depth - 1))}]",
                _ => $"{{{Parts(() => $"{Name()}:{Generate(random, depth - 1)}")}}}",
            }
        );
    }

    private static void AssertSame(JsonElement expected, JsonSlice actual)
    {
        Assert.Equal(expected.ValueKind, actual.Kind);
        switch (expected.ValueKind)
        {
            case JsonValueKind.Number:
                Assert.Equal((true, expected.GetDouble()), (actual.TryNumber("", out double number), number));
                break;
            case JsonValueKind.String:
                Assert.Equal(expected.GetString(), actual.Text(""));
                break;
            case JsonValueKind.Array:
                Assert.Equal(expected.GetArrayLength(), actual.Items().Count());
                Assert.Equal(expected.GetArrayLength() == 1 ? expected[0].ValueKind : JsonValueKind.Array, actual.Unbox().Kind);
                Assert.All(expected.EnumerateArray().Zip(actual.Items()), pair => AssertSame(pair.First, pair.Second));
                break;
            case JsonValueKind.Object:
                Assert.Equal(expected.EnumerateObject().Select(member => member.Name), actual.Members("").Select(member => member.Name));
                Assert.Equal(expected.GetPropertyCount() == 0, actual.IsAbsent);
                Assert.All(expected.EnumerateObject().Zip(actual.Members("")), pair => AssertSame(pair.First.Value, pair.Second.Value));
                break;
        }
    }
}
