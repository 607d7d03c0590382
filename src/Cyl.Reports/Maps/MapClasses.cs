using Cyl.Reports.Comparison;
using Cyl.Reports.Drawing;
using Cyl.Reports.Tables;

namespace Cyl.Reports.Maps;

/// <summary>The colours of a map.</summary>
/// <param name="Keys">A label and a colour for each class.</param>
/// <param name="ClassOf">The class of each place; −1 if it has no value.</param>
internal sealed record MapClasses(Key[] Keys, Func<int, int> ClassOf)
{
    // This share at each end falls into the outer classes, so that a few wild points do not take all the colours.
    private const double Tail = 0.02;

    // More names than this cannot be told apart by colour.
    private const int MaxNames = 7;

    /// <summary>The commonest first.</summary>
    public static MapClasses OfNames(IReadOnlyList<string> names)
    {
        string[] ordered =
            [.. names.CountBy(name => name).OrderByDescending(pair => pair.Value).Select(pair => pair.Key)];
        string[] shown = ordered.Length > MaxNames + 1 ? [.. ordered[..MaxNames], "another"] : ordered;
        return new MapClasses(
            [.. shown.Select((name, i) => new Key(name, Patch: Palette.OfState(i)))],
            place => Math.Min(Array.IndexOf(ordered, names[place]), shown.Length - 1));
    }

    /// <summary>Between round numbers that suit the values, of which NaN is none.</summary>
    public static MapClasses OfNumbers(IReadOnlyList<double> values, Func<double, double>? shown = null)
    {
        double[] ordered = [.. values.Where(double.IsFinite).Order().DefaultIfEmpty()];
        int outer = (int)(Tail * ordered.Length);
        (double low, double high) = (ordered[outer], ordered[^(outer + 1)]);
        string Label(double value, int place) =>
            Scale.Signed(Numbers.AtPlace(shown?.Invoke(value) ?? value, Math.Min(place, 0)));
        if (!(high - low > 1e-6 * Math.Abs(high)))
            return new MapClasses(
                [new Key(Numbers.Significant(shown?.Invoke(low) ?? low, 3), Patch: Palette.Rising[3])],
                place => values[place] is double.NaN ? -1 : 0);
        Tick[] Inner(Tick[] ticks) => Array.FindAll(ticks, tick => tick.Value > low && tick.Value < high);
        return Between(
            Scale.RoundTicks(low, high, Label).Select(Inner).First(ticks => ticks.Length < Palette.Rising.Count),
            values);
    }

    /// <summary>Between some rising limits, each of which belongs to the class above it.</summary>
    public static MapClasses Between(Tick[] limits, IReadOnlyList<double> values)
    {
        string Label(int i) => i == 0 ? $"under {limits[0].Label}"
            : i == limits.Length ? $"{limits[^1].Label} or more"
            : $"{limits[i - 1].Label} to {limits[i].Label}";
        Key KeyOf(int i) => new(
            Label(i), Patch: Palette.Rising[(int)Math.Round((double)i * (Palette.Rising.Count - 1) / limits.Length)]);
        return new MapClasses(
            [.. Enumerable.Range(0, limits.Length + 1).Select(KeyOf)],
            place => double.IsNaN(values[place]) ? -1 : limits.Count(limit => values[place] >= limit.Value));
    }

    /// <summary>
    /// Sectors in colours that go round. Angles within a narrow arc would share one, so they count as numbers.
    /// </summary>
    public static MapClasses OfAngles(IReadOnlyList<double> radians, double period, AngleDisplay display)
    {
        double[] turns = [.. radians.Select(angle => angle / period)], known = Array.FindAll(turns, double.IsFinite);
        double mean = Math.Atan2(
            known.Sum(turn => Math.Sin(Math.Tau * turn)), known.Sum(turn => Math.Cos(Math.Tau * turn)))
            / Math.Tau;
        double whole = display.Scale(period);
        double Shown(double angle) =>
            display.IsSigned ? Math.IEEERemainder(angle, whole) : angle - whole * Math.Floor(angle / whole);
        if (Array.TrueForAll(known, turn => Math.Abs(Math.IEEERemainder(turn - mean, 1)) < 1.0 / Palette.Cyclic.Count))
            return OfNumbers([.. turns.Select(turn => whole * (mean + Math.IEEERemainder(turn - mean, 1)))], Shown);

        int count = Palette.Cyclic.Count, decimals = double.IsInteger(Math.Round(whole / count, 6)) ? 0 : 1;
        return new MapClasses(
            [.. Palette.Cyclic.Select((colour, i) =>
                new Key(Scale.Signed(Numbers.Fixed(Shown(whole * i / count), decimals)), Patch: colour))],
            place => double.IsNaN(turns[place])
                ? -1
                : (int)Math.Round(count * (turns[place] - Math.Floor(turns[place]))) % count);
    }
}
