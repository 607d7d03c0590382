using Cyl.Host.Notes;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Host.Comparison;

/// <summary>Warnings about the rows themselves: rounding and piles.</summary>
internal static class DataNotes
{
    private const int InspectedRows = 4096;

    // Rounding to a step h adds h²/12 to the variance: half a percent when h is a quarter of the spread.
    private const double CoarseStep = 0.25;

    // With more distinct levels for each row than this, a few ties are chance.
    private const double MaxLevelsPerRow = 0.6;

    // A pile holds at least this share and this many of the rows, and towers by this factor over its neighbours and the
    // mean level.
    private const double PileShare = 0.05, PileRows = 8, PileFactor = 4;

    public static void Add(List<Note> notes, Sample sample, DataSummary data, ComparisonOptions options)
    {
        if (options.Folds > 0 && data.WeightColumn is not null && sample.HasOrder && data.Times is null)
        {
            notes.Add(NoteCode.FoldsOfCounts, "The folds are contiguous parts of the table of counts. " +
                "If it is sorted, each fold is unlike the rest, and the held-out scores mislead.");
        }

        Sample pooled = sample.Pooled;
        Sample written = sample.IsAsRecorded ? pooled.Where(pooled.IsWrittenInFull) : pooled;
        Observations some = written.Thinned(InspectedRows).Points;
        if (some.Count == 0)
            return;
        List<Column> columns =
        [
            new("values", Levels.Of(some.Values, some), pooled.Scale.ValueSpread, value =>
                Text.Invariant($"{value:G6}")),
        ];
        if (!some.IsSpherical)
        {
            double spread = SampleScale.AngleSpread(pooled.Scale.ResultantLength);
            columns.Add(
                new("angles", Levels.Of(OnOneTurn(some.Angles), some), spread, angle => Show(angle, data.AngleUnit)));
        }

        // Rows without ties need no note, and so no search for their grids.
        if (!columns.Exists(column => column.HasManyTies || column.Pile is not null))
            return;

        // Rows that have cells only for their zeros may well be rounded.
        bool isAsRecorded = sample.IsAsRecorded && data.Rounding is not null;
        Recording recording = isAsRecorded == sample.IsAsRecorded ? sample.Recording : new Sample(some).Recording;
        if (recording.LatticeSide is double side)
        {
            AddLattice(notes, columns, side);
            return;
        }
        foreach ((Column column, RoundingGrid? grid) in columns.Zip([recording.Values, recording.Angles]))
            AddRoundingAndPile(notes, column, grid, isAsRecorded);
    }

    // A lattice has ties of its own, which neither removing rows nor --rounded would mend.
    private static void AddLattice(List<Note> notes, List<Column> columns, double side)
    {
        if (columns[0].IsCoarse(side) || columns.Exists(column => column.Pile is not null))
        {
            notes.Add(NoteCode.CoarseRounding, $"The components or positions are rounded to {columns[0].Show(side)}, "
                + "so many short rows share an angle or a value. Such square cells cannot be counted as recorded. "
                + "Distrust a narrow component, and shapes that rest on the shortest rows.");
        }
    }

    private static void AddRoundingAndPile(List<Note> notes, Column column, RoundingGrid? grid, bool isAsRecorded)
    {
        if (grid is not null && column.IsCoarse(grid.Step))
        {
            // A wide cell may well hold most of the rows.
            if (isAsRecorded)
                return;
            notes.Add(NoteCode.CoarseRounding,
                $"The {column.Name} are coarsely rounded, in steps of about {column.Show(grid.Step)}, " +
                "and the models treat them as exact. Shape and concentration estimates are biased; " +
                "--rounded auto fits the rows as they were recorded.");
        }
        if (column.Pile is (double level, double share))
        {
            notes.Add(NoteCode.Pile,
                Text.Invariant($"{100 * share:F0}% of the {column.Name} are exactly {column.Show(level)}. ") +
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
        _ => Text.Invariant($"{(angle == 0 ? 0 : angle):G4} rad"),
    };

    private sealed record Column(string Name, Levels Levels, double Spread, Func<double, string> Show)
    {
        public bool HasManyTies => Levels.Numbers.Length < MaxLevelsPerRow * Levels.Total;

        /// <summary>
        /// A number that far more rows have than its neighbours, and their share; null if there is none.
        /// </summary>
        public (double Level, double Share)? Pile
        {
            get
            {
                (double[] levels, double[] weights, double total) = Levels;
                int mode = Array.IndexOf(weights, weights.Max());
                double neighbour = Math.Max(weights.ElementAtOrDefault(mode - 1), weights.ElementAtOrDefault(mode + 1));
                bool isLarge = weights[mode] >= Math.Max(PileShare * total, PileRows);
                bool standsOut = weights[mode] > PileFactor * Math.Max(neighbour, total / levels.Length);
                return isLarge && standsOut ? (levels[mode], weights[mode] / total) : null;
            }
        }

        public bool IsCoarse(double step) => HasManyTies && step > CoarseStep * Spread;
    }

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
