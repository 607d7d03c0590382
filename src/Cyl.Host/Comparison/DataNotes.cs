namespace Cyl.Host;

/// <summary>Warnings about the rows themselves: rounding and piles.</summary>
internal static class DataNotes
{
    private const int InspectedRows = 4096;

    // Rounding to a step h adds h²/12 to the variance: half a percent when h is a quarter of the spread.
    private const double CoarseStep = 0.25;

    // With more distinct levels for each row than this, a few ties are chance.
    private const double MostLevelsPerRow = 0.6;

    // A pile holds at least this share and this many of the rows, and towers by this factor over its neighbours and the mean level.
    private const double PileShare = 0.05, PileRows = 8, PileFactor = 4;

    public static void Add(List<Note> notes, Sample sample, DataSummary data, ComparisonOptions options)
    {
        if (options.Folds > 0 && data.WeightColumn is not null && sample.HasOrder && data.Times is null)
        {
            notes.Add(NoteCode.FoldsOfCounts, "The folds are stretches of the table of counts. " +
                "If it is sorted, each fold is unlike the rest, and the held-out scores mislead.");
        }

        Sample pooled = sample.Pooled;
        Observations some = (sample.Cells is null ? pooled : pooled.Where(pooled.IsWrittenInFull)).Thinned(InspectedRows).Points;
        if (some.Count == 0)
            return;
        SampleScale scale = pooled.Scale;
        var values = new Column("values", Levels.Of(some.Values, some), value => Text.Invariant($"{value:G6}"));
        int before = notes.Count;
        Inspect(notes, values, scale.ValueSpread, () => sample.Recording.Values, sample.IsAsRecorded);
        if (some.IsSpherical)
            return;
        var angles = new Column("angles", Levels.Of(OnOneTurn(some.Angles), some), angle => Show(angle, data.AngleUnit));
        double spread = SampleScale.AngleSpread(scale.ResultantLength);
        Inspect(notes, angles, spread, () => sample.Recording.Angles, sample.IsAsRecorded);

        // A lattice has ties of its own, which neither removing rows nor --rounded would mend.
        if (notes.Count > before && SquareLattice.Side(values.Levels.Numbers) is double side)
        {
            notes.RemoveRange(before, notes.Count - before);
            notes.Add(NoteCode.CoarseRounding, $"The components or positions are rounded to {values.Show(side)}, so many short rows "
                + "share an angle or a value. Such square cells cannot be counted as recorded. Distrust a narrow component, and "
                + "shapes that rest on the shortest rows.");
        }
    }

    private static void Inspect(List<Note> notes, Column column, double spread, Func<RoundingGrid?> findGrid, bool isAsRecorded)
    {
        (double[] levels, double[] weights, double total) = column.Levels;
        if (levels.Length < MostLevelsPerRow * total && findGrid() is { } grid && grid.Step > CoarseStep * spread)
        {
            // A wide cell may well hold most of the rows.
            if (isAsRecorded)
                return;
            notes.Add(NoteCode.CoarseRounding,
                $"The {column.Name} are coarsely rounded, in steps of about {column.Show(grid.Step)}, " +
                "and the models treat them as exact. Shape and concentration estimates are biased; " +
                "--rounded auto fits the rows as they were recorded.");
        }

        int tallest = 0;
        for (int i = 1; i < levels.Length; i++)
            tallest = weights[i] > weights[tallest] ? i : tallest;
        double height = weights[tallest], share = height / total;
        double neighbour = Math.Max(tallest > 0 ? weights[tallest - 1] : 0, tallest < levels.Length - 1 ? weights[tallest + 1] : 0);
        if (share >= PileShare && height >= PileRows && height > PileFactor * Math.Max(neighbour, total / levels.Length))
        {
            notes.Add(NoteCode.Pile,
                Text.Invariant($"{100 * share:F0}% of the {column.Name} are exactly {column.Show(levels[tallest])}. ") +
                "Such a pile can decide the ranking. If it is a stuck sensor or a code, remove those rows.");
        }
    }

    // In [0, 2π), and rounded so that two spellings of one direction are equal.
    private static double[] OnOneTurn(ReadOnlySpan<double> angles)
    {
        double[] turned = angles.ToArray();
        foreach (ref double angle in turned.AsSpan())
        {
            if (angle < -1e-9)
                angle += Math.Tau;
            else if (angle > Math.Tau - 1e-9)
                angle -= Math.Tau;
            angle = Math.Round(angle * 1e9) / 1e9;
        }
        return turned;
    }

    private static string Show(double angle, AngleUnit unit) => unit switch
    {
        AngleUnit.Degrees => Text.Invariant($"{angle * 180 / Math.PI:G5} degrees"),
        AngleUnit.Hours => Text.Invariant($"{angle * 12 / Math.PI:G4} h"),
        _ => Text.Invariant($"{angle:G4} rad"),
    };

    private sealed record Column(string Name, Levels Levels, Func<double, string> Show);

    /// <summary>The distinct numbers of a column in rising order, with the weight of each and of all.</summary>
    private sealed record Levels(double[] Numbers, double[] Weights, double Total)
    {
        public static Levels Of(ReadOnlySpan<double> column, Observations rows)
        {
            double[] numbers = column.ToArray();
            Array.Sort(numbers);
            int count = 0;
            foreach (double number in numbers)
            {
                if (count == 0 || number != numbers[count - 1])
                    numbers[count++] = number;
            }
            var weights = new double[count];
            for (int row = 0; row < column.Length; row++)
                weights[Array.BinarySearch(numbers, 0, count, column[row])] += rows.Weight(row);
            return new Levels(numbers[..count], weights, rows.TotalWeight);
        }
    }
}
