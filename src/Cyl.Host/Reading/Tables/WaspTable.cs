using Cyl.Host.Notes;
using Cyl.Host.Reading.Bytes;
using Cyl.Host.Reading.Layout;
using Cyl.Host.Reading.Meaning;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Host.Reading.Tables;

/// <summary>
/// WAsP's observed wind climate (.tab): a title; the place; the number of sectors, a speed factor and a direction
/// offset; each sector's percentage; then a row for each class, with its upper limit and its per mille within each
/// sector.
/// </summary>
internal sealed class WaspTable(List<SampleLine> lines, string label, bool takesCounts) : TableForm
{
    private const int SettingsLine = 3;

    private static readonly char[] Separators = [' ', '\t', ';', (char)RecordStream.Separator];

    public static WaspTable? Find(List<SampleLine> lines, string label, bool takesCounts)
    {
        int at = lines.FindIndex(line => line.Number >= SettingsLine);
        if (at < 1 || at + 3 >= lines.Count
            || Numbers(lines[at]) is not ({ Length: 3 or 4 } and [>= Sectors.Min and <= Sectors.Max, ..] settings))
            return null;
        bool fits = Numbers(lines[at + 1])?.Length == settings[0] && Numbers(lines[at + 2])?.Length == settings[0] + 1;
        return fits ? new WaspTable(lines[at..], label, takesCounts) : null;
    }

    public override FrequencyTable Read(List<Note> notes)
    {
        double[] settings = Numbers(lines[0])!, percentages = Numbers(lines[1])!;
        double factor = settings[1], offset = settings[2];
        int count = percentages.Length;
        if (factor <= 0)
            throw Messages.At(label, lines[0].Number, "the speed factor of a WAsP table must be above zero.");
        if (percentages.Min() < 0)
            throw Messages.At(label, lines[1].Number, "a sector's percentage is negative.");
        List<SampleLine> body = lines[2..(lines.FindLastIndex(line => !line.IsComment && StartsWithNumber(line)) + 1)]
            .FindAll(line => !line.IsComment);
        double[][] rows = [.. body.Select(line => Row(line, count))];

        var classes = new Interval[rows.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            classes[i] = new Interval(i == 0 ? 0 : classes[i - 1].Upper, factor * rows[i][0]);
            if (classes[i].Width <= 0 && (i > 0 || rows[i].Sum() > 0))
                throw Messages.At(label, body[i].Number, "the upper limits of the classes must rise from above zero.");
        }
        double[][] amounts = Array.ConvertAll(rows, _ => new double[count + 1]);
        double[] sums = [.. percentages.Select((_, sector) => rows.Sum(row => row[sector + 1]))];
        bool areCounts = AreCounts(rows, sums, percentages);
        for (int sector = 0; sector < count; sector++)
        {
            if (!areCounts)
                CheckSector(sector, percentages[sector], sums[sector], rows.Length, notes);
            double scale = areCounts ? 1 : percentages[sector] / sums[sector];
            for (int i = 0; i < rows.Length && sums[sector] > 0; i++)
                amounts[i][sector] = scale * rows[i][sector + 1];
        }
        if (factor != 1 || offset != 0)
        {
            notes.Add(NoteCode.FrequencyTable, "As the file says, its speeds were multiplied by "
                + $"{Messages.Number(factor)}, and its sectors turned by {Messages.Number(offset)}°.");
        }
        var sectors = new Sectors(count, offset / 360, [.. Enumerable.Range(0, count)],
            new AngleScale(AngleUnit.Degrees, "as in every WAsP table"));
        return new FrequencyTable(sectors, classes, amounts, [.. body.Select(line => line.Number)])
        {
            HasShares = !(areCounts && takesCounts),
            ValueName = "speed",
            ValueUnit = "m/s",
        };
    }

    // Counts are whole, and their sums by sector follow the percentages. Shares add up to the same in every sector.
    private static bool AreCounts(double[][] rows, double[] sums, double[] percentages)
    {
        const double RoundedShare = 0.006;
        bool Follows(double sum, double percentage) =>
            Math.Abs(sum / sums.Sum() - percentage / percentages.Sum()) < RoundedShare;
        return rows.All(row => row[1..].All(double.IsInteger))
            && !sums.Zip(percentages, Follows).Contains(false)
            && !sums.All(sum => Shares.WholeOf(sum) is not null);
    }

    private static string[] Words(SampleLine line)
    {
        string[] words = line.Text.Split(Separators, StringSplitOptions.RemoveEmptyEntries);
        return words.Length == 1 ? words[0].Split(',', StringSplitOptions.RemoveEmptyEntries) : words;
    }

    private static bool StartsWithNumber(SampleLine line) =>
        Words(line) is [var first, ..] && TableNumbers.IsNumber(first.TrimEnd(','));

    // Null if a word is no number.
    private static double[]? Numbers(SampleLine line)
    {
        string[] words = Words(line);
        var numbers = new double[words.Length];
        for (int i = 0; i < words.Length; i++)
        {
            var cell = new SampleField(words[i].TrimEnd(','));
            if (!cell.IsNumber)
                return null;
            numbers[i] = cell.Number;
        }
        return numbers;
    }

    private double[] Row(SampleLine line, int sectors) =>
        Numbers(line) is { } row && row.Length == sectors + 1 && row.Min() >= 0
            ? row
            : throw Messages.At(label, line.Number, "a class of this WAsP table needs its upper limit and "
                + $"{Text.Count(sectors, "share")}, none of them negative.");

    private void CheckSector(int sector, double percentage, double sum, int classes, List<Note> notes)
    {
        if (percentage > 0 && sum == 0)
            throw Messages.At(label, lines[1].Number,
                Text.Invariant($"sector {sector + 1} has {percentage}%, but its classes are empty."));

        // Each share may be rounded to a whole number.
        if (percentage > 0 && Math.Abs(sum - 1000) > classes / 2.0
            && !notes.Exists(note => note.Kind == NoteCode.SharesScaled))
        {
            notes.Add(NoteCode.SharesScaled,
                Text.Invariant($"The classes of sector {sector + 1} add up to {sum:0.##}, not 1000. ")
                    + "Each sector's classes were scaled to its percentage. Check that the file is complete.");
        }
    }
}
