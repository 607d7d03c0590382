using System.Text.Json;
using System.Text.Json.Serialization;
using Cyl.Host.Utilities;
using static Cyl.Tests.Fixtures;

namespace Cyl.Tests;

public class JsonWalkerTests
{
    private static void AssertAsSerialized(object value) =>
        Assert.Equal(JsonSerializer.Serialize(value, Json.Options) + "\n", Json.Write(value));

    [Fact]
    public void A_result_is_written_as_the_serializer_writes_it()
    {
        AssertAsSerialized(PeriwinkleResult);
        var options =
            new ComparisonOptions { Models = ["WeiSSVM", "Independence"], Bootstrap = 3, Folds = 2, Profile = true };
        AssertAsSerialized(Comparer.Compare(DataReader.Read(Periwinkles), options));
        var series = new DataSet(At("WeiSSVM", 2, 0.15, 1, 0.8, 0.4).SimulateSeries(400, 0.7, 1), "series");
        AssertAsSerialized(Comparer.Compare(series, options));
    }

    [Fact]
    public void So_is_every_other_kind_of_value() => AssertAsSerialized(new
    {
        Text = "a \"quote\", <b>, μ, \u0007 and \U0001F300",
        Numbers = new double?[] { 0.1, -0.0, 1e300, double.NaN, double.NegativeInfinity, null },
        Lazy = Enumerable.Range(1, 3).Select(number => number * 0.5),
        Rows = Enumerable.Range(1, 2).Select(number => new { Number = (long)number << 40 }),
        Entries = new SortedDictionary<string, AngleUnit>
        {
            ["Upper"] = AngleUnit.TensOfDegrees,
            ["b"] = AngleUnit.Hours,
        },
        Flags = FileShare.Read | FileShare.Delete,
        Time = new DateTime(2020, 1, 2, 3, 4, 5, DateTimeKind.Utc),
        Optional = new[] { new Optional(0, null), new Optional(1, "") },
        Empty = Array.Empty<string>(),
    });

    private sealed record Optional(
        [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] double Number,
        [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull), JsonPropertyName("Said")] string Text);
}
