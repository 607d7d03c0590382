using Cyl.Host.Samples;
using Cyl.Reports.Drawing;

namespace Cyl.Reports.Figures.Effects;

/// <summary>One covariate along an axis: where a model is evaluated, and the bins of the rows.</summary>
internal sealed class CovariateAxis
{
    private const int GridPoints = 41, MaxBins = 12, MinInBin = 20;

    private readonly CovariateColumn column;
    private readonly Func<double, double> place;

    /// <param name="uses">What the model's formula took from it, under each of its functions.</param>
    /// <param name="sample">The rows.</param>
    /// <param name="angles">The unit of an angle.</param>
    public CovariateAxis(CovariateSummary[] uses, Sample sample, Comparison.AngleDisplay angles)
    {
        column = sample.Covariates!.Find(uses[0].Column)!;
        double[] values = sample.Covariates.Gather(column.Values);
        if (Array.Find(uses, use => use.Levels is not null)?.Levels is { } levels)
        {
            Levels = [.. levels];
            Dictionary<double, int> ranks = values.Distinct()
                .ToDictionary(value => value, value => Array.IndexOf(Levels, column.TextOf(value)));
            place = value => ranks[value];
            Values = [.. ranks.Keys.OrderBy(place)];
            Scale = Scale.Categories(Levels, labelWidth: 90, Name, downward: false);
            Places = Array.ConvertAll(values, value => place(value));
            Bins = [.. Enumerable.Range(0, values.Length).GroupBy(row => Places[row], (_, rows) => rows.ToArray())];
            return;
        }

        // A covariate that enters only through cycles of one period is drawn over one period.
        double? period = uses.All(use => use.Period == uses[0].Period) ? uses[0].Period : null;
        bool isAngle = uses[0].Term.StartsWith("toward(", StringComparison.Ordinal);
        double unit = isAngle ? angles.Scale(1) : 1;
        place = value => unit
            * (period is double turn && !(value >= 0 && value <= turn)
                ? value - turn * Math.Floor(value / turn)
                : value);
        Places = Array.ConvertAll(values, value => place(value));
        (double low, double high) = period is null ? (Places.Min(), Places.Max()) : (0, unit * period.Value);
        Scale = Name switch
        {
            CovariateColumn.TimeOfDay => new Scale(
                0, high, "time of day (h)", [Scale.Multiples(0, high, 3, hour => Tables.Numbers.Fixed(hour, 0))]),
            CovariateColumn.TimeOfYear => Scale.Linear(0, high, "day of the year"),
            _ when isAngle => Scale.Linear(low, high, Scale.Titled(Name, angles.Name)),
            _ when period is null && uses.All(use => use.Term.Contains("log(", StringComparison.Ordinal)) && low > 0 =>
                Scale.Log(low, high, Name),
            _ => Scale.Linear(low, high, Name),
        };
        Values = Array.ConvertAll(Scale.Grid(GridPoints), at => Math.Clamp(at, low, high) / unit);
        Bins = EqualBins(Places, sample.Points);
    }

    public string Name => column.Name;

    public Scale Scale { get; }

    /// <summary>A factor's, in the order of the axis; null for numbers.</summary>
    public string[]? Levels { get; }

    /// <summary>Where the model is evaluated, as the covariate's column holds it.</summary>
    public double[] Values { get; }

    /// <summary>Each row's place on the axis.</summary>
    public double[] Places { get; }

    /// <summary>The rows of each level, or of about equal shares of the rows.</summary>
    public int[][] Bins { get; }

    public double PlaceOf(int point) => place(Values[point]);

    public CovariateColumn Column(double[] values) => column with { Values = values };

    // Tied rows stay together.
    private static int[][] EqualBins(double[] places, Observations rows)
    {
        var tally = new Tally(places, rows.Weights);
        int count = (int)Math.Clamp(tally.Total / MinInBin, 1, MaxBins);
        double[] edges = [.. Enumerable.Range(1, count - 1).Select(i => tally.Quantile((double)i / count)).Distinct()];
        return [.. Enumerable.Range(0, places.Length)
            .GroupBy(row => Tally.Search(edges, places[row]), (_, bin) => bin.ToArray())];
    }
}
