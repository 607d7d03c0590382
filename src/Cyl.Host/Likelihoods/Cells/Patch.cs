using Cyl.Host.Samples;

namespace Cyl.Host.Likelihoods.Cells;

/// <summary>A rectangle of a cell, with a Gauss rule along each side.</summary>
/// <param name="Cell">The cell's place in its group.</param>
/// <param name="Arc">In radians.</param>
/// <param name="Map">Gives the values.</param>
/// <param name="Span">In the map's coordinate.</param>
/// <param name="AngleRule">Along the arc.</param>
/// <param name="ValueRule">Along the span.</param>
/// <param name="IsOutermost">Whether nothing yet covers the open range beyond it.</param>
internal sealed record Patch(
    int Cell, Interval Arc, ValueMap Map, Interval Span, GaussRule AngleRule, GaussRule ValueRule, bool IsOutermost)
{
    // A longer arc is cut into equal ones, and one longer than a point of the compass gets the next rule.
    private const double LongestArc = 1.05, ShortArc = 0.4;

    public int NodeCount => AngleRule.Nodes.Length * ValueRule.Nodes.Length;

    /// <summary>The next patch of an open range; null if its values would overflow or underflow.</summary>
    public Patch? Beyond => Span.Upper < Map.Limit
        ? this with { Span = new Interval(Span.Upper, Math.Min(Span.Upper + 1, Map.Limit)) }
        : null;

    /// <summary>Adds the first patches of a cell.</summary>
    public static void Cover(int index, Interval arc, ValueMap map, int level, List<Patch> patches)
    {
        GaussRule angleRule = arc.IsExact ? GaussRule.Point : GaussRule.At(arc.Width > ShortArc ? level + 1 : level);
        GaussRule valueRule = map.IsExact ? GaussRule.Point : GaussRule.At(map.IsOpen ? level + 1 : level);
        int parts = Math.Max(1, (int)Math.Ceiling(arc.Width / LongestArc));
        double[] edges = map.Edges;
        for (int part = 0; part < parts; part++)
        {
            var piece = new Interval(arc.Lower + arc.Width * part / parts, arc.Lower + arc.Width * (part + 1) / parts);
            for (int i = 1; i < edges.Length; i++)
            {
                bool isOutermost = map.IsOpen && i == edges.Length - 1;
                patches.Add(new Patch(
                    index, piece, map, new Interval(edges[i - 1], edges[i]), angleRule, valueRule, isOutermost));
            }
        }
    }

    /// <summary>Adds its halves or its quarters.</summary>
    public void Split(bool byAngle, bool byValue, List<Patch> parts)
    {
        if (byAngle)
        {
            (this with { Arc = new Interval(Arc.Lower, Arc.Middle) }).Split(byAngle: false, byValue, parts);
            (this with { Arc = new Interval(Arc.Middle, Arc.Upper) }).Split(byAngle: false, byValue, parts);
        }
        else if (byValue)
        {
            parts.Add(this with { Span = new Interval(Span.Lower, Span.Middle), IsOutermost = false });
            parts.Add(this with { Span = new Interval(Span.Middle, Span.Upper) });
        }
        else
        {
            parts.Add(this);
        }
    }
}
