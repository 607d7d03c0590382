using System.Globalization;
using Cyl.Host.Utilities;

namespace Cyl.Host.Reading.Layout;

/// <summary>What <c>--where</c> asks of one column: that it has one of some values.</summary>
internal sealed record Condition(string Name, string[] Values)
{
    /// <summary>Each value as a number; NaN if it is none.</summary>
    public double[] Numbers { get; } = Array.ConvertAll(Values, NumberOf);

    /// <exception cref="InputException">An entry is not written NAME=VALUE.</exception>
    public static Condition[] Parse(IEnumerable<string>? entries) =>
    [
        .. from entry in entries ?? []
           let parts = entry.Split('=', 2, StringSplitOptions.TrimEntries) is [[_, ..], _] pair
               ? pair
               : throw new InputException(
                   $"--where takes NAME=VALUE, such as --where height=100, not {Messages.Quote(entry)}.")
           group parts[1] by parts[0] into values
           select new Condition(values.Key, [.. values.Distinct()]),
    ];

    /// <summary>The same text, or the same number however it is written.</summary>
    public bool Accepts(string text) => Values.Contains(text) || Accepts(NumberOf(text));

    public bool Accepts(double number) => !double.IsNaN(number) && Numbers.Contains(number);

    /// <summary>The error for a column that has these values and none that is wanted.</summary>
    public InputException Unmet(string label, IReadOnlyCollection<string> present)
    {
        string? nearest = double.IsNaN(Numbers[0])
            ? Spelling.Nearest(Values[0], present)
            : present.Where(text => !double.IsNaN(NumberOf(text))).MinBy(text => Math.Abs(NumberOf(text) - Numbers[0]));
        return new InputException($"{label}: no row has {Messages.Quote(Values[0])} in {Messages.Quote(Name)}. "
            + (nearest is null ? "" : $"Did you mean {Messages.Quote(nearest)}? ") + "It holds "
            + $"{Messages.Some(present)}.");
    }

    public override string ToString() => $"{Name} = {Text.List(Values, "or")}";

    private static double NumberOf(string text) =>
        double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            ? number
            : double.NaN;
}
