using System.Text.Json;
using Cyl.Host.Utilities;

namespace Cyl.Host.Batches.Studies;

/// <summary>A value in a specification that knows its key, so that every complaint names it.</summary>
internal sealed class SpecificationValue(string source, string key, JsonElement element)
{
    public InputException Mistake(string cause) => StudySpecification.Mistake(source, key, cause);

    public List<(string Name, SpecificationValue Value)> Members()
    {
        if (element.ValueKind != JsonValueKind.Object)
            throw Expected("an object in { }");
        HashSet<string> seen = [];
        return [.. element.EnumerateObject().Select(member =>
            seen.Add(member.Name)
                ? (member.Name, Child(member.Name, member.Value))
                : throw Child(member.Name, default).Mistake("this key is given twice."))];
    }

    public void AllowOnly(params string[] keys)
    {
        foreach ((string name, SpecificationValue value) in Members())
        {
            if (!keys.Contains(name))
                throw value.Mistake(
                    $"there is no such key.{Spelling.Suggestion(name, keys)} The keys here are {Text.List(keys)}.");
        }
    }

    public SpecificationValue? Optional(string name) => Members().Find(member => member.Name == name).Value;

    public SpecificationValue Required(string name) =>
        Optional(name) ?? throw Child(name, default).Mistake("this key is missing.");

    public IEnumerable<SpecificationValue> Elements() => element.ValueKind == JsonValueKind.Array
        ? element.EnumerateArray()
            .Select((entry, index) => new SpecificationValue(source, Text.Invariant($"{key}[{index}]"), entry))
        : throw Expected("a list in [ ]");

    public string Word() =>
        element.ValueKind == JsonValueKind.String ? element.GetString()! : throw Expected("a text in quotes");

    public bool Truth() => element.ValueKind is JsonValueKind.True or JsonValueKind.False
        ? element.GetBoolean()
        : throw Expected("true or false");

    public double Number() =>
        element.ValueKind == JsonValueKind.Number && element.TryGetDouble(out double number) && double.IsFinite(number)
            ? number
            : throw Expected("a number");

    public long LongInteger() => element.ValueKind == JsonValueKind.Number && element.TryGetDecimal(out decimal number)
        && decimal.IsInteger(number) && Math.Abs(number) <= long.MaxValue
        ? (long)number
        : throw Expected("a whole number");

    public int Integer() => LongInteger() is var number and >= int.MinValue and <= int.MaxValue
        ? (int)number
        : throw Mistake("this number is too large.");

    private SpecificationValue Child(string name, JsonElement value) =>
        new(source, key == "" ? name : $"{key}.{name}", value);

    private InputException Expected(string what) => Mistake($"this must be {what}, not " + element.ValueKind switch
    {
        JsonValueKind.Object => "an object.",
        JsonValueKind.Array => "a list.",
        _ => $"{element.GetRawText()}.",
    });
}
