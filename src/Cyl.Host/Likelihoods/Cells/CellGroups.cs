using System.Runtime.CompilerServices;
using Cyl.Host.Samples;

namespace Cyl.Host.Likelihoods.Cells;

/// <summary>
/// A table of cells cut into groups, each with its first patches. These depend on no model, so all models share them.
/// </summary>
internal sealed class CellGroups
{
    /// <summary>
    /// The cells in a group: enough for a normalizing constant to cost little beside them, and few enough to share a
    /// large table among threads.
    /// </summary>
    public const int Size = 2048;

    // A larger table is laid out afresh whenever it is verified, since its finer nodes would fill the memory.
    private const int MaxKeptGroups = 4;

    private static readonly ConditionalWeakTable<RowCell[], List<CellGroups>> Known = [];

    private readonly RowCell[] cells;
    private readonly Support support;
    private readonly int level;
    private readonly double tailScale;
    private readonly PatchNodes?[] layouts;

    private CellGroups(RowCell[] cells, Support support, int level)
    {
        (this.cells, this.support, this.level) = (cells, support, level);
        tailScale = TailScale(cells);
        layouts = new PatchNodes?[(cells.Length + Size - 1) / Size];
    }

    public int Count => layouts.Length;

    public bool IsLarge => Count > MaxKeptGroups;

    /// <param name="cells">Known by its reference.</param>
    /// <param name="support">The model's.</param>
    /// <param name="level">Chooses the <see cref="GaussRule"/>.</param>
    public static CellGroups Of(RowCell[] cells, Support support, int level)
    {
        List<CellGroups> known = Known.GetValue(cells, _ => []);
        lock (known)
        {
            CellGroups? groups = known.Find(other => other.support == support && other.level == level);
            if (groups is null)
                known.Add(groups = new CellGroups(cells, support, level));
            return groups;
        }
    }

    public int CellsIn(int group) => Math.Min(Size, cells.Length - group * Size);

    public PatchNodes Layout(int group, bool keeps)
    {
        if (layouts[group] is { } known)
            return known;
        List<Patch> patches = [];
        for (int index = 0; index < CellsIn(group); index++)
        {
            RowCell cell = cells[group * Size + index];
            foreach (ValueMap map in ValueMap.Covering(cell.Value, support, tailScale))
                Patch.Cover(index, cell.Angle, map, level, patches);
        }
        var layout = new PatchNodes([.. patches]);
        return keeps ? layouts[group] = layout : layout;
    }

    // A guess at the width of a tail. A poor one costs only a few rounds of refinement.
    private static double TailScale(RowCell[] cells)
    {
        (double lowest, double highest) = Interval.Extent(cells.Length, i => cells[i].Value);
        if (highest > lowest)
            return (highest - lowest) / 4;
        return highest == 0 ? 1 : Math.Abs(highest) / 4;
    }
}
