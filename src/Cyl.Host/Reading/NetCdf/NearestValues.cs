using Cyl.Host.Notes;
using Cyl.Host.Reading.Layout;
using Cyl.Host.Utilities;

namespace Cyl.Host.Reading.NetCdf;

/// <summary>Moves what <c>--where</c> asks of a coordinate to the nearest value that it has.</summary>
internal static class NearestValues
{
    /// <summary>
    /// Coordinates along the same dimensions, such as those of stations or of a curved grid, are taken together.
    /// </summary>
    /// <exception cref="InputException">A column of numbers is asked for a word.</exception>
    public static (CfColumn Column, Condition Condition)[] Of(
        (CfColumn Column, Condition Condition)[] asked, List<Note> notes)
    {
        if (Array.Find(asked, pair => pair.Column is { IsText: false, Time: null }
            && pair.Condition.Numbers.Any(double.IsNaN)) is ({ } numeric, { } word))
            throw new InputException($"{numeric.Label}: --where {word}: {Messages.Quote(numeric.Name)} holds numbers.");
        return Array.ConvertAll(asked, pair =>
        {
            (CfColumn column, Condition condition) = pair;
            if (!IsNumericCoordinate(column))
                return pair;
            (Hyperslab Hyperslab, double Wanted)[] partners =
            [
                .. from other in asked
                   where other.Column != column && IsNumericCoordinate(other.Column)
                       && other.Condition.Values.Length == 1 && other.Column.Dimensions.SequenceEqual(column.Dimensions)
                   select (Hyperslab.Whole(other.Column), other.Condition.Numbers[0]),
            ];
            Hyperslab hyperslab = Hyperslab.Whole(column);
            string[] taken =
                Array.ConvertAll(condition.Numbers, wanted => Nearest([(hyperslab, wanted), .. partners], notes));
            return (column, new Condition(column.Name, [.. taken.Distinct()]));
        });
    }

    private static bool IsNumericCoordinate(CfColumn column) =>
        column is { IsCoordinate: true, IsText: false, Time: null }
            && (column.IsReal || column.Variable.Attributes.Count > 0) && column.Variable.Text("cf_role") == "";

    // Of the first of these.
    private static string Nearest((Hyperslab Hyperslab, double Wanted)[] targets, List<Note> notes)
    {
        double parallel = targets.Where(target => target.Hyperslab.Column.IsLatitude)
            .Select(target => double.CosPi(target.Wanted / 180)).FirstOrDefault(1);
        double Miss((Hyperslab Hyperslab, double Wanted) target, int index) => target.Hyperslab.Column.IsLongitude
            ? parallel * Math.IEEERemainder(target.Hyperslab.Number(index) - target.Wanted, 360)
            : target.Hyperslab.Number(index) - target.Wanted;
        (Hyperslab hyperslab, double wanted) = targets[0];
        (int best, double least) = (-1, double.PositiveInfinity);
        for (int index = 0; index < hyperslab.Count; index++)
        {
            if (targets.Sum(target => Math.Pow(Miss(target, index), 2)) is var distance && distance < least)
                (best, least) = (index, distance);
        }
        if (best < 0)
            return Messages.Number(wanted);

        // A coordinate such as 0.1 + 0.2 is what was asked for.
        const double Same = 1e-6;
        if (Math.Abs(Miss(targets[0], best)) > Same * Math.Max(1, Math.Abs(wanted)))
        {
            double[] present = [.. hyperslab.Numbers().Where(double.IsFinite)];
            notes.Add(NoteCode.NearestTaken, $"{hyperslab.Column.Name} = {hyperslab.Text(best)} was taken as the "
                + $"nearest to {Messages.Number(wanted)}. The file's run from {Messages.Number(present.Min())} to "
                + $"{Messages.Number(present.Max())}.");
        }
        return hyperslab.Text(best);
    }
}
