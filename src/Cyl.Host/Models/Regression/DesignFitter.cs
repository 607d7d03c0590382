using System.Globalization;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;
using Cyl.Numerics;

namespace Cyl.Host.Models.Regression;

/// <summary>
/// Finds the levels, knots and means of a formula on some rows, and refuses terms that cannot be fitted.
/// </summary>
/// <param name="rows">The covariates.</param>
/// <param name="weights">How often each row counts; null for once.</param>
/// <param name="source">Names the rows in a message.</param>
internal sealed class DesignFitter(Covariates rows, double[]? weights, string source)
{
    /// <summary>Newton's method costs the square of this for each row.</summary>
    public const int MaxColumns = 100;

    // A column that varies by less than this share of its size differs only by rounding.
    private const double MinVariation = 1e-12;

    // A column is collinear if the earlier ones leave less than this share of its variance unexplained.
    private const double MinUnexplained = 1e-10;

    private readonly double size = weights?.Sum() ?? rows.Count;

    /// <summary>For want of rows: every covariate is a number centred on 0, and a factor has two levels.</summary>
    public static DesignSummary Uncentred(IEnumerable<FormulaPart> parts) => new(
        [
            .. parts.Select(part => new CovariateSummary
            {
                Term = part.Text,
                Column = part.Column,
                Levels = part.Kind == BasisKind.Factor ? ["0", "1"] : null,
                Knots = [.. Enumerable.Range(0, part.Order + 1).Select(knot => (double)knot)],
                Period = PeriodOf(part),
            }),
        ],
        []);

    public static InputException TooWide(string term) =>
        new($"{Messages.Quote(term)} would have more than {MaxColumns} coefficients. Simplify it.");

    /// <summary>The coefficients that give one centred column from some others; null if none do.</summary>
    public double[]? Solve(double[] column, double[][] others)
    {
        double[] scales = Array.ConvertAll(others, other => 1 / Math.Sqrt(Product(other, other)));
        double[] products = [.. others.Select((other, i) => scales[i] * Product(other, column))];
        double[] solution = [.. products];
        SmallMatrix gram = SmallMatrix.Of(others.Length, others.Length,
            (i, j) => j > i ? 0 : scales[i] * scales[j] * Product(others[i], others[j]));
        return Cholesky.TrySolve(gram.Entries, solution)
            && Vectors.Dot(solution, products) > (1 - MinUnexplained) * Product(column, column)
            ? [.. solution.Zip(scales, (scaled, scale) => scaled * scale)]
            : null;
    }

    /// <inheritdoc cref="Design.Matrix"/>
    public double[][] MatrixOf(Design design) => design.Matrix(rows);

    /// <param name="predictors">The terms of each linear predictor.</param>
    /// <exception cref="InputException">A covariate is missing, constant, or unfit for its function.</exception>
    public DesignSummary Summarize(IReadOnlyList<FormulaTerm[]> predictors)
    {
        CovariateSummary[] covariates =
            [.. predictors.SelectMany(terms => terms).SelectMany(term => term.Parts).Distinct().Select(Summarize)];
        OrderedDictionary<string, ColumnSummary> columns = [];
        foreach (FormulaTerm[] terms in predictors)
        {
            var design = new Design(terms, new DesignSummary(covariates, []));
            if (design.Columns.Length > MaxColumns)
                throw TooWide(string.Join('+', terms.Select(term => term.Text)));
            design.Require(rows);
            foreach (DesignColumn entry in design.Entries())
            {
                foreach (BasisColumn factor in entry.Factors.Where(factor => !columns.ContainsKey(factor.Name)))
                    columns[factor.Name] = Summarize(factor.Name, [factor]);
                if (!columns.ContainsKey(entry.Name))
                    columns[entry.Name] = Summarize(entry.Name, entry.Factors);
                if (!entry.Term.IsToward && columns[entry.Name] is var found
                    && !(found.Deviation > MinVariation * Math.Max(Math.Abs(found.Mean), IsWave(entry) ? 1 : 0)))
                {
                    throw Constant(entry.Name, entry.Term.Text);
                }
            }
        }
        return new DesignSummary(covariates, [.. columns.Values]);
    }

    /// <exception cref="InputException">Some column follows from the earlier ones.</exception>
    public void RequireFullRank(Design design)
    {
        // Each pivot of Cholesky's method is the variance that the earlier columns leave unexplained.
        double[][] columns = design.LinearCount > 1 ? design.Matrix(rows)[..design.LinearCount] : [];
        var factor = new SmallMatrix(columns.Length, columns.Length);
        for (int i = 0; i < columns.Length; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                double whole = Product(columns[i], columns[j]);
                double rest = whole - Vectors.Dot(factor.Row(i)[..j], factor.Row(j)[..j]);
                if (i == j && !(rest > MinUnexplained * whole))
                {
                    throw new InputException($"{source}: {Messages.Quote(design.Columns[i].Name)} is collinear with "
                        + $"{Messages.Some(design.Columns[..i].Select(column => column.Name), 5)}, so the rows cannot "
                        + "tell their effects apart. Leave out a term, or lower its order.");
                }
                factor[i, j] = i == j ? Math.Sqrt(rest) : rest / factor[j, j];
            }
        }
    }

    private static bool IsWave(DesignColumn entry) => entry.Term.Parts.All(part => part.Kind == BasisKind.Cycle);

    private static double? PeriodOf(FormulaPart part) =>
        part.Kind switch { BasisKind.Cycle => part.Period, BasisKind.Toward => Math.Tau, _ => null };

    // Numbers go by their size, and other texts by the alphabet.
    private static IEnumerable<string> Sorted(IEnumerable<string> levels) => levels
        .OrderBy(level => double.TryParse(level, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            ? number
            : double.PositiveInfinity)
        .ThenBy(level => level, StringComparer.OrdinalIgnoreCase)
        .ThenBy(level => level, StringComparer.Ordinal);

    private InputException Constant(string column, string term) => new(
        $"{source}: {Messages.Quote(column)} is the same in every row that is used, so it can have no effect. "
        + $"Leave out or simplify {Messages.Shorten(term)}.");

    private double Product(double[] first, double[] second) => weights is null
        ? Vectors.Dot(first, second)
        : Enumerable.Range(0, weights.Length).Sum(row => weights[row] * first[row] * second[row]);

    private double Mean(double[] values) =>
        (weights is null ? Vectors.Sum(values) : Vectors.Dot(values, weights)) / size;

    private ColumnSummary Summarize(string name, BasisColumn[] factors)
    {
        double[] ValuesOf(BasisColumn factor) => rows.Gather(factor.Basis.Column(factor.Index, rows.Table));
        double[] values = ValuesOf(factors[0]);
        foreach (BasisColumn factor in factors[1..])
            values = [.. values.Zip(ValuesOf(factor), (first, second) => first * second)];
        double mean = Mean(values);
        for (int row = 0; row < values.Length; row++)
            values[row] -= mean;
        double deviation = Math.Sqrt(Product(values, values) / size);
        return double.IsFinite(deviation)
            ? new ColumnSummary(name, mean, deviation)
            : throw new InputException($"{source}: {Messages.Quote(name)} is too large to compute with. Rescale it.");
    }

    private CovariateSummary Summarize(FormulaPart part)
    {
        CovariateColumn column = rows.Find(part.Column) ?? throw new InputException($"{source}: " + (part.IsOfTime
            ? $"{part.Text} needs dates or clock times: give --time. For a column of numbers, use cycle(x,PERIOD)."
            : $"the covariate {Messages.Quote(part.Column)} was not read. Read with ComparisonOptions.ToRead."));
        var summary = new CovariateSummary { Term = part.Text, Column = part.Column, Period = PeriodOf(part) };
        double[] values = rows.Gather(column.Values);
        if (part.Kind == BasisKind.Factor
            || (column.Levels is not null && part is { Kind: BasisKind.Plain, IsLogged: false }))
            return summary with { Levels = LevelsOf(part, column, values) };

        new Basis(part, summary).Require(rows);
        double lowest = double.PositiveInfinity, highest = double.NegativeInfinity;
        foreach (double value in values)
            (lowest, highest) = (value < lowest ? value : lowest, value > highest ? value : highest);
        if (lowest == highest)
            throw Constant(part.Column, part.Text);
        double[] Arguments() => part.IsLogged ? Array.ConvertAll(values, Math.Log) : [.. values];
        double[]? knots = part.Kind switch
        {
            BasisKind.Polynomial => [Mean(Arguments())],
            BasisKind.Spline => Knots(part, Arguments()),
            _ => null,
        };
        return summary with { Lowest = lowest, Highest = highest, Knots = knots };
    }

    private string[] LevelsOf(FormulaPart part, CovariateColumn column, double[] values)
    {
        string[] levels = [.. values.Distinct().Select(column.TextOf).Distinct()];
        if (levels.Length > MaxColumns)
        {
            throw new InputException($"{source}: {Messages.Quote(part.Column)} is a factor with "
                + $"{Text.Count(levels.Length, "level")}, such as {Messages.Quote(levels[0])}, and a factor may have "
                + $"{MaxColumns}. Group its levels, or fit them apart with 'cyl batch --by'. For times, use daily(1).");
        }
        return levels.Length > 1 ? [.. Sorted(levels)] : throw Constant(part.Column, part.Text);
    }

    // Evenly spaced quantiles, by R's default rule, which is type 7 of Hyndman and Fan (1996).
    private double[] Knots(FormulaPart part, double[] values)
    {
        double[] counts = weights is null ? [.. Enumerable.Repeat(1.0, values.Length)] : [.. weights];
        Array.Sort(values, counts);
        for (int row = 1; row < counts.Length; row++)
            counts[row] += counts[row - 1];
        double Ranked(double rank) => values[Math.Min(~Array.BinarySearch(counts, rank + 0.5), values.Length - 1)];
        var knots = new double[part.Order + 1];
        for (int knot = 0; knot < knots.Length; knot++)
        {
            double place = (size - 1) * knot / part.Order, below = Math.Floor(place);
            knots[knot] = Ranked(below) + (place - below) * (Ranked(below + 1) - Ranked(below));
        }
        return knots.Distinct().Count() == knots.Length
            ? knots
            : throw new InputException($"{source}: {Messages.Quote(part.Column)} has too many tied values for the "
                + $"knots of {Messages.Shorten(part.Text)}. Give it fewer degrees of freedom, or use poly or factor.");
    }
}
