using Cyl.Numerics;
using Cyl.Reports.Comparison;
using Cyl.Reports.Drawing;
using Cyl.Reports.Tables;

namespace Cyl.Reports.Figures;

/// <summary>
/// The circle cut open where the data are thinnest, and labelled in the user's unit. Its numbers are radians that run
/// on past the seam.
/// </summary>
internal sealed class AngleAxis
{
    private const int Sectors = 720, Cuts = 24;
    private readonly AngleDisplay display;

    public AngleAxis(Observations data, AngleDisplay display, string name)
    {
        (this.display, Name) = (display, name);
        Start = display.IsTurn ? -Math.PI : FindSeam(data, display.IsSigned ? -Math.PI : 0);
        Angles = data.Angles.ToArray();

        // Rounded, so that two spellings of one direction are one number.
        foreach (ref double angle in Angles.AsSpan())
            angle = Math.Round(Unwrap(angle) * 1e11) / 1e11;
        Tally = new Tally(Angles, data.Weights);

        // Data within a narrow arc get an axis of their own size.
        double arc = Math.Max(Tally.Highest - Tally.Lowest, 1e-8), margin = arc < Math.Tau / 6 ? 0.4 * arc : 0;
        (double low, double high) = margin > 0
            ? (Tally.Lowest - margin, Tally.Highest + margin)
            : (Start, Start + Math.Tau);
        Scale = new Scale(low, high, Scale.Titled(name, display.Name), Ticks(low, high));
    }

    public string Name { get; }

    /// <summary>Where the circle is cut.</summary>
    public double Start { get; }

    /// <summary>The rows' angles, within one turn from <see cref="Start"/>.</summary>
    public double[] Angles { get; }

    public Tally Tally { get; }

    public Scale Scale { get; }

    public bool IsWholeTurn => Scale.Low == Start && Scale.High == Start + Math.Tau;

    /// <summary>An axis in the same unit over any range of radians.</summary>
    public Scale Between(double low, double high) => new(low, high, Scale.Title, Ticks(low, high));

    public double Unwrap(double angle) => angle - Math.Tau * Math.Floor((angle - Start) / Math.Tau + 1e-12);

    /// <summary>
    /// The edges of about so many equal sectors, which cover one turn and split no rounding step. The first may lie
    /// before the seam.
    /// </summary>
    public double[] Sectored(int wanted)
    {
        int steps = Tally.Step > Math.Tau / 3601 ? (int)Math.Round(Math.Tau / Tally.Step) : 0;
        int count = Enumerable.Range(4, Math.Max(steps - 3, 0)).Where(divisor => steps % divisor == 0)
            .OrderBy(divisor => Math.Abs(Math.Log((double)divisor / wanted)))
            .FirstOrDefault(divisor => wanted > steps || Math.Abs(Math.Log((double)divisor / wanted)) < 0.8, wanted);

        // A sector is centred on zero, as nearly as the rounding allows.
        double width = Math.Tau / count, edge = -width / 2;
        if (steps >= 4 && Math.Tau / steps is var step)
            edge = Tally.Mode + step * (Math.Round((edge - Tally.Mode) / step - 0.499) + 0.5);
        edge -= width * Math.Ceiling((edge - Start) / width);
        return [.. Enumerable.Range(0, count + 1).Select(i => edge + i * width)];
    }

    /// <summary>Cells of about so many sectors, by these bins of another axis.</summary>
    public CellGrid Grid(int sectors, double[] edges, Scale other) =>
        new(IsWholeTurn ? Sectored(sectors) : Tally.Edges(Scale, sectors), edges, other, IsWholeTurn);

    /// <summary>A label for a multiple of a twenty-fourth of the turn.</summary>
    /// <param name="angle">In radians, on any turn.</param>
    /// <param name="end">
    /// −1 or 1 at an axis's ends, where the half or full turn has only one spelling; otherwise 0.
    /// </param>
    public string Label(double angle, int end = 0)
    {
        int first = display.IsSigned ? -12 : 0;
        int index = (((int)Math.Round(angle / Math.Tau * 24) - first) % 24 + 24) % 24 + first;
        if (index == first && (end > 0 || (end == 0 && display.IsSigned)))
            return (end == 0 ? "±" : "") + Spell(index + 24);
        return Spell(index);
    }

    private string Spell(int index)
    {
        if (display.Unit != Host.AngleUnit.Radians)
            return Scale.Signed(Numbers.Fixed(index * display.Turn / 24, 0));
        int divisor = (int)System.Numerics.BigInteger.GreatestCommonDivisor(index, 12), top = Math.Abs(index) / divisor;
        string multiple = top == 1 ? "π" : Numbers.Fixed(top, 0) + "π";
        string under = divisor == 12 ? "" : "/" + Numbers.Fixed(12 / divisor, 0);
        return index == 0 ? "0" : (index < 0 ? "−" : "") + multiple + under;
    }

    private static double FindSeam(Observations data, double usual)
    {
        var counts = new double[Sectors];
        for (int row = 0; row < data.Count; row++)
            counts[(int)((Circle.Wrap(data.Angles[row]) + Math.PI) / Math.Tau * Sectors) % Sectors] += data.Weight(row);
        double Crowding(double cut) => counts.Select(
            (count, i) => count * Math.Exp(12 * (Math.Cos((i + 0.5) * Math.Tau / Sectors - Math.PI - cut) - 1)))
            .Sum();
        double best = Enumerable.Range(0, Cuts).Select(i => usual + Math.Tau * i / Cuts).MinBy(Crowding);
        return Crowding(usual) <= 1.2 * Crowding(best) ? usual : best;
    }

    private List<Tick[]> Ticks(double low, double high)
    {
        if (high - low > 3)
        {
            int[] parts = display.Unit == Host.AngleUnit.Radians ? [4, 2] : [8, 4, 2];
            return [.. parts.Select(part => Scale.Multiples(low, high, Math.Tau / part, angle =>
                Label(angle, angle > high - 1e-6 ? 1 : angle < low + 1e-6 ? -1 : 0)))];
        }
        if (display.Unit != Host.AngleUnit.Radians && high - low > 1)
            return [.. ((int[])[24, 12, 8])
                .Select(part => Scale.Multiples(low, high, Math.Tau / part, angle => Label(angle)))];

        // Counted from the turn that holds the middle, so that radians too fall on round numbers.
        double unit = display.Scale(1);
        double turns = Math.Tau * Math.Floor((low + high) / 2 / Math.Tau + (display.IsSigned ? 0.5 : 0));
        return Scale.RoundTicks((low - turns) * unit, (high - turns) * unit,
            (value, place) => Scale.Signed(display.Show(value / unit, Math.Max(0, -place))))
            .ConvertAll(ticks => Array.ConvertAll(ticks, tick => tick with { Value = tick.Value / unit + turns }));
    }
}
