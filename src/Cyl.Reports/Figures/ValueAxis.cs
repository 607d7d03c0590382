using Cyl.Host;
using Cyl.Host.Utilities;
using Cyl.Reports.Drawing;

namespace Cyl.Reports.Figures;

/// <summary>The axis of the value, which every figure of a report shares.</summary>
internal sealed class ValueAxis
{
    public ValueAxis(Observations data, DataSummary summary, ValueScale choice)
    {
        Tally = new Tally(data.Values, data.Weights);
        Name = summary.ValueColumn
            ?? (summary.DirectionColumns.Count == 2
                ? $"length of ({string.Join(", ", summary.DirectionColumns)})"
                : "value");
        string title = summary.ValueUnit is { } unit ? Scale.Titled(Name, unit) : Name;

        // On a linear axis, half of such data would lie in its lowest twelfth.
        bool isSkewed = Tally.Quantile(0.5) - Tally.Lowest < 0.08 * (Tally.Quantile(0.999) - Tally.Lowest)
            && Tally.Quantile(0.99) > 10 * Tally.Quantile(0.01);
        bool isLog = Tally.Lowest > 0 && (choice == ValueScale.Log || (choice == ValueScale.Automatic && isSkewed));
        double Place(double share) => isLog ? Math.Log(Tally.Quantile(share)) : Tally.Quantile(share);

        // A few wild rows must not squeeze the rest into a line.
        double rare = Tally.Total >= 500 ? 0.002 : 0, bulk = Place(1 - rare) - Place(rare);
        double End(double share, double inner) => Math.Abs(Place(share) - Place(inner)) > 0.75 * bulk && bulk > 0
            ? Place(inner) + (2 * share - 1) * 0.25 * bulk
            : Place(share);
        (double low, double high) = (End(0, rare), End(1, 1 - rare));

        // A small sample leaves more of a model's mass beyond its ends.
        double margin = Math.Max((high - low) * Math.Clamp(2 / Math.Sqrt(Tally.Total), 0.03, 0.35),
            Math.Max(1e-12 * Math.Abs(high), 1e-300));

        // The outermost rounding steps must lie whole on the axis, or their bins would be too narrow and too tall.
        double half = 0.6 * Tally.Step;
        if (isLog)
        {
            (low, high) = (Math.Exp(Math.Max(low - margin / 2, -740)), Math.Exp(Math.Min(high + margin / 2, 709)));
            Scale = Scale.Log(Tally.Lowest > half && Tally.Lowest >= low ? Math.Min(low, Tally.Lowest - half) : low,
                high + half, title);
            return;
        }
        double below = Math.Max(low == 0 ? margin / 2 : margin, half);
        Scale = Scale.Linear(low > 0 && low < 0.25 * high ? 0 : low - below, high + Math.Max(margin, half), title);
    }

    public string Name { get; }

    public Tally Tally { get; }

    public Scale Scale { get; }

    /// <summary>A sentence on the rows beyond the axis, with a space before it; empty if there are none.</summary>
    public string Beyond => Tally.Total - Tally.Between(Scale.Low, Scale.High) is > 0 and var count
        ? $" {Text.Count((long)count, "row")} with extreme values {(count == 1 ? "lies" : "lie")} beyond the axis."
        : "";
}
