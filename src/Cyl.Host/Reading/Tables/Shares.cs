using Cyl.Host.Notes;
using Cyl.Host.Utilities;

namespace Cyl.Host.Reading.Tables;

/// <summary>Turns a table's amounts into whole counts.</summary>
internal static class Shares
{
    // Rounded shares miss their whole by less than this part of it.
    private const double Slack = 0.03;

    // Shares that leave out the calms, or that were rounded to whole numbers, may miss it by this much.
    private const double WideSlack = 0.25;

    // Once the last digit of the shares stands for this many observations, cells with one or two are written as zero.
    private const double CoarseDigit = 4;

    /// <summary>The 1, 100 or 1000 that a sum of shares comes to; null if it is near none.</summary>
    public static double? WholeOf(double sum) =>
        Array.Find([1.0, 100, 1000], whole => Math.Abs(sum - whole) <= Slack * whole) is > 0 and double found
            ? found
            : null;

    /// <summary>Whether whole numbers with this sum could be parts of a whole, such as 100 for percentages.</summary>
    public static bool MayMakeUp(double whole, double sum) => Math.Abs(sum - whole) < WideSlack * whole;

    /// <param name="amounts">In the order of the classes.</param>
    /// <param name="areShares">Whether the table shows that they are no counts.</param>
    /// <param name="count">The number of observations, if the user gave it.</param>
    /// <param name="label">Names the file.</param>
    /// <param name="notes">Receives the doubts.</param>
    /// <exception cref="InputException">Shares lack their count, or counts contradict it.</exception>
    public static double[] ToCounts(double[] amounts, bool areShares, long? count, string label, List<Note> notes)
    {
        double sum = amounts.Sum();
        if (sum == 0)
            throw new InputException($"{label}: every cell of the table is empty.");
        if (count is not { } size)
        {
            if (areShares)
                throw new InputException(
                    $"{label}: the table holds shares. Give the number of observations behind it: --count N.");
            if (sum > ReadLimits.Weight)
                throw new InputException($"{label}: the counts add up to more than the limit of 10¹² rows.");
            if (WholeOf(sum) is > 1)
            {
                notes.Add(NoteCode.SharesScaled, Text.Invariant($"The cells add up to {sum} and were taken as counts. ")
                    + "If they are shares, give the number of observations with --count.");
            }
            return amounts;
        }
        if (!areShares && sum != size && !MayMakeUp(100, sum) && !MayMakeUp(1000, sum))
            throw new InputException(
                Text.Invariant($"{label}: --count is for shares, but these counts add up to {sum:N0}."));
        if (WholeOf(sum) is null && sum != size)
        {
            notes.Add(NoteCode.SharesScaled,
                Text.Invariant($"The shares add up to {sum:G5}, not to 1, 100 or 1000, and were scaled to --count. ")
                    + "If calms are left out, add a row for them: without it the fits are biased.");
        }
        double digit = TableNumbers.Step(amounts) / sum * size;
        if (digit > CoarseDigit)
        {
            notes.Add(NoteCode.SharesScaled, Text.Invariant($"The last digit of the shares stands for {digit:N0} ")
                + "observations, so rare cells may be lost. That can move the estimates by more than their errors "
                + "allow for. Prefer counts, or more digits.");
        }
        return Apportion(Array.ConvertAll(amounts, amount => amount / sum * size), size, notes);
    }

    private static double[] Apportion(double[] expected, long size, List<Note> notes)
    {
        // Shares with enough digits give back the counts that they were made from.
        double[] counts = Array.ConvertAll(expected, amount => Math.Round(amount));
        int emptied = expected.Count(amount => amount is > 0 and < 0.5);
        if (counts.Sum() == size && emptied == 0)
            return counts;

        // Rounding the running sum keeps the tail, whose cells would each round to nothing.
        double running = 0, given = 0;
        for (int i = 0; i < counts.Length; i++)
        {
            running += expected[i];
            counts[i] = Math.Round(running) - given;
            given += counts[i];
        }
        if (emptied > 0)
        {
            notes.Add(NoteCode.SharesScaled, Text.Invariant($"With --count {size}, {Text.Count(emptied, "cell")} ")
                + "would hold less than half an observation, so the table was probably made from more. "
                + "The shares were rounded to whole observations.");
        }
        return counts;
    }
}
