using Cyl.Host.Reading.Layout;
using Cyl.Host.Reading.Meaning;
using Cyl.Host.Samples;

namespace Cyl.Host.Reading.Tables;

/// <summary>Sectors of one width that divide the circle.</summary>
/// <param name="Count">How many fill the circle. A table may leave out empty ones.</param>
/// <param name="FirstCentre">In turns.</param>
/// <param name="Places">For each heading, its sector's number, counted from the first.</param>
/// <param name="Scale">The unit of the headings.</param>
internal sealed record Sectors(int Count, double FirstCentre, int[] Places, AngleScale Scale)
{
    public const int Min = 4, Max = 360;

    // Headings are often rounded to whole degrees, as in 0, 23, 45 or 349-11. This is a degree, in turns.
    private const double Slack = 1.0 / 360;

    // Where sectors are narrow, a heading must also lie within this share of one from its centre.
    private const double MaxOffCentre = 0.1;

    public bool IsComplete => Places.Distinct().Count() == Count;

    /// <summary>In radians.</summary>
    public Interval this[int place]
    {
        get
        {
            double centre = FirstCentre + (double)place / Count;
            centre -= Math.Floor(centre + 1e-12);
            return new Interval(Math.Tau * (centre - 0.5 / Count), Math.Tau * (centre + 0.5 / Count));
        }
    }

    /// <summary>
    /// The sectors that headings name by their centres or their ends; null if they are no such thing.
    /// </summary>
    public static Sectors? Of(TableLabel[] labels, string corner, AngleUnit? flag)
    {
        if (labels.Length is < Min or > Max + 1)
            return null;
        if (Array.TrueForAll(labels, label => label.IsCompass))
            return Fit(labels, new AngleScale(AngleUnit.Degrees, "from the compass points"));
        if (flag == AngleUnit.TensOfDegrees || (flag is null && UnitNames.SaysTens(corner)))
            return Fit(labels, new AngleScale(AngleUnit.Degrees, "ten times the headings", 10));
        if (flag is { } unit)
            return Fit(labels, new AngleScale(unit, "from --unit"));
        const string Source = "from the sectors";
        if (Fit(labels, new AngleScale(AngleUnit.Degrees, Source)) is { } degrees)
            return degrees;
        if (Fit(labels, new AngleScale(AngleUnit.Radians, Source)) is { IsComplete: true } radians)
            return radians;
        bool isInHours = UnitNames.OfAngle(corner) == AngleUnit.Hours;
        return isInHours ? Fit(labels, new AngleScale(AngleUnit.Hours, "from the header")) : null;
    }

    private static Sectors? Fit(TableLabel[] labels, AngleScale scale)
    {
        Interval[] arcs = Array.ConvertAll(labels, label => InTurns(label, scale.Turn));
        if (Array.Exists(arcs, arc => !(arc.Lower >= -1 && arc.Lower <= 1 + Slack && arc.Width < 0.5)))
            return null;

        // North is sometimes split, as in 0-15, 15-45, ..., 345-360.
        bool isSplit = arcs[0].Width > 0 && Math.Abs(arcs[0].Width + arcs[^1].Width - arcs[1].Width) < Slack;
        if (isSplit)
            arcs[0] = arcs[^1] = new Interval(arcs[0].Lower - arcs[^1].Width, arcs[0].Upper);
        double[] centres = Array.ConvertAll(arcs, arc => arc.Middle);
        int listed = labels.Length - (isSplit ? 1 : 0);
        double widest = arcs.Max(arc => arc.Width), narrowest = arcs.Min(arc => arc.Width);
        if (narrowest > 0 && widest - narrowest > 2 * Slack)
            return null;

        // The fewest sectors on whose centres all the headings lie. Most of them must be listed.
        for (int count = listed; count < 2 * listed && count <= Max; count++)
        {
            double[] steps = Array.ConvertAll(centres, centre => (centre - centres[0]) * count);
            int[] places = Array.ConvertAll(steps, step => ((int)Math.Round(step) % count + count) % count);
            double allowed = Math.Min(Slack * count, MaxOffCentre);
            bool isOnGrid = Array.TrueForAll(steps, step => Math.Abs(step - Math.Round(step)) <= allowed);
            bool fillsSector = narrowest == 0 || (widest < 1.0 / count + 2 * Slack && widest >= 0.5 / count - Slack);
            if (isOnGrid && fillsSector && places.Distinct().Count() == listed)
                return new Sectors(count, centres[0], places, scale);
        }
        return null;
    }

    // A centre has no width. NaN for a heading that is no direction.
    private static Interval InTurns(TableLabel label, double turn)
    {
        if (label.Arc is { } arc)
            return new Interval(arc.Lower / turn, arc.Upper / turn + (arc.Upper < arc.Lower ? 1 : 0));
        return Interval.Exactly(label.IsCompass ? label.Compass / 360 : label.Number / turn);
    }
}
