using Cyl.Reports.Tables;

namespace Cyl.Reports.Drawing;

/// <summary>A labelled value on an axis.</summary>
internal sealed record Tick(double Value, string Label);

/// <summary>An axis: its range, its title, and sets of ticks from the finest to the coarsest.</summary>
internal sealed record Scale(double Low, double High, string Title, IReadOnlyList<Tick[]> Choices)
{
    public bool IsLog { get; init; }

    /// <summary>Whether it is an axis of names, which has no tick marks.</summary>
    public bool IsCategorical { get; init; }

    /// <summary>An axis that is not drawn.</summary>
    public static Scale Hidden(double low, double high) => new(low, high, "", []);

    /// <summary>Names at 0, 1, 2 and so on, read downward or, if not <paramref name="downward"/>, rightward.</summary>
    public static Scale Categories(
        IReadOnlyList<string> names, double labelWidth, string title = "", bool downward = true) =>
        new(downward ? names.Count - 0.5 : -0.5, downward ? -0.5 : names.Count - 0.5, title,
            [[.. names.Select((name, i) => new Tick(i, Lettering.Fit(name, labelWidth)))]])
        { IsCategorical = true };

    /// <summary>Round ticks. Very large or small numbers share a power of ten, which the title states.</summary>
    public static Scale Linear(double low, double high, string title)
    {
        double size = Math.Max(Math.Abs(low), Math.Abs(high));
        int power = size is >= 2e5 or < 1e-3 ? (int)Math.Floor(Math.Log10(size)) : 0;
        return new Scale(low, high, power == 0 ? title : $"{title} (×{Lettering.PowerOfTen(power)})", RoundTicks(low,
            high, (value, place) => Signed(Numbers.Fixed(value / Math.Pow(10, power), Math.Max(0, power - place)))));
    }

    public static Scale Log(double low, double high, string title)
    {
        int first = (int)Math.Floor(Math.Log10(low)), last = (int)Math.Ceiling(Math.Log10(high));
        string Label(int multiple, int power) => first >= -5 && last <= 6
            ? Numbers.Fixed(multiple * Math.Pow(10, power), Math.Max(0, -power))
            : (multiple == 1 ? "" : $"{multiple}×") + Lettering.PowerOfTen(power);
        Tick[] Ticks(int stride, params int[] multiples) =>
        [
            .. from power in Enumerable.Range(first, last - first + 1)
               where power % stride == 0
               from multiple in multiples
               let value = multiple * Math.Pow(10, power)
               where value >= low && value <= high
               select new Tick(value, Label(multiple, power)),
        ];
        return high / low < 10
            ? Linear(low, high, title) with { IsLog = true }
            : new Scale(low, high, title, [Ticks(1, 1, 2, 5), Ticks(1, 1, 3),
            .. ((int[])[1, 2, 5, 10, 20, 50, 100, 200]).Select(stride => Ticks(stride, 1))])
            { IsLog = true };
    }

    /// <summary>Multiples of 1, 2 and 5 times a power of ten. The label gets the value and that power.</summary>
    public static List<Tick[]> RoundTicks(double low, double high, Func<double, int, string> label, double finer = 1)
    {
        int finest = (int)Math.Floor(Math.Log10((high - low) / 10 / finer));
        return
        [
            .. from place in Enumerable.Range(finest, 3)
               from multiple in (int[])[1, 2, 5]
               select Multiples(low, high, multiple * Math.Pow(10, place), value => label(value, place)),
        ];
    }

    public static Tick[] Multiples(double low, double high, double step, Func<double, string> label)
    {
        double first = Math.Ceiling(low / step - 1e-9);
        int count = (int)Math.Clamp(Math.Floor(high / step + 1e-9) - first + 1, 0, 400);
        return [.. Enumerable.Range(0, count).Select(i => (first + i) * step)
            .Select(value => new Tick(value, label(value)))];
    }

    /// <summary>An axis's title, without a second pair of brackets.</summary>
    public static string Titled(string name, string unit) =>
        name is [.., ')' or ']'] ? $"{name}, in {unit}" : $"{name} ({unit})";

    public static string Signed(string number) => number.Replace('-', '−');

    /// <summary>Where a value lies, from 0 at the low end to 1 at the high end.</summary>
    public double Place(double value) =>
        !IsLog ? (value - Low) / (High - Low)
        : value <= 0 ? double.NegativeInfinity
        : (Math.Log(value) - Math.Log(Low)) / (Math.Log(High) - Math.Log(Low));

    public double At(double place) => IsLog
        ? Math.Exp(Math.Log(Low) + place * (Math.Log(High) - Math.Log(Low)))
        : Low + place * (High - Low);

    /// <summary>Evenly placed values from end to end.</summary>
    public double[] Grid(int count) => [.. Enumerable.Range(0, count).Select(i => At(i / (count - 1.0)))];

    /// <summary>The finest ticks whose labels stay well apart on an axis of this length.</summary>
    public Tick[] Ticks(double pixels, bool isHorizontal)
    {
        bool AreApart(Tick first, Tick second)
        {
            double labels = (Lettering.Width(first.Label) + Lettering.Width(second.Label)) / 2;
            double needed = isHorizontal ? Math.Max(32, 9 + labels) : 24;
            return Math.Abs(Place(first.Value) - Place(second.Value)) * pixels >= needed;
        }

        Tick[] coarsest = Choices.Count == 0 ? [] : Choices[^1];
        return Choices.FirstOrDefault(ticks => !ticks.Zip(ticks.Skip(1), AreApart).Contains(false), coarsest);
    }
}
