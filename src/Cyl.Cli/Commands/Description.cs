using Cyl.Host;
using Cyl.Host.Utilities;
using Cyl.Reports.Comparison;
using Cyl.Reports.Formats;
using Cyl.Reports.Tables;
using static Cyl.Cli.Commands.PropertyOutput;

namespace Cyl.Cli.Commands;

/// <summary>The figures that a model and a sample both have.</summary>
internal sealed record Figures(MomentSummary Summary, JointMoment[] Moments, QuantilePoint[] Quantiles);

/// <summary>The output of <c>describe</c>.</summary>
internal sealed record Description(
    Distribution Distribution, Figures Model, DensityPoint[] Angles, DensityPoint[] Values)
{
    public static readonly Quantity[] Quantities =
    [
        new("mean", "Mean of the value X", summary => summary.Mean),
        new("variance", "Variance of X", summary => summary.Variance),
        new("meanDirection", "Mean direction of the angle A (radians)", summary => summary.MeanDirection),
        new("meanResultantLength", "Mean resultant length", summary => summary.MeanResultantLength),
        new("correlationSquared", "Circular-linear correlation R^2", summary => summary.CorrelationSquared),
        new("varianceCos", "Variance of cos A", summary => summary.VarianceCos),
        new("varianceSin", "Variance of sin A", summary => summary.VarianceSin),
        new("covarianceValueCos", "Covariance of X and cos A", summary => summary.CovarianceValueCos),
        new("covarianceValueSin", "Covariance of X and sin A", summary => summary.CovarianceValueSin),
        new("covarianceCosSin", "Covariance of cos A and sin A", summary => summary.CovarianceCosSin),
        new("correlationValueCos", "Correlation of X and cos A (r_xc)", summary => summary.CorrelationValueCos),
        new("correlationValueSin", "Correlation of X and sin A (r_xs)", summary => summary.CorrelationValueSin),
        new("correlationCosSin", "Correlation of cos A and sin A (r_cs)", summary => summary.CorrelationCosSin),
    ];

    public IReadOnlyList<StateSummary> States { get; } = StateSummary.Of(Distribution);

    public DataSummary? Data { get; init; }

    public Figures? Sample { get; init; }

    public SectorOutput? Sectors { get; init; }

    public SummaryGrid? Grid { get; init; }

    /// <summary>For a model with covariates.</summary>
    public MeansOutput? Means { get; init; }

    public string Write(string format, string[] notes) => format switch
    {
        "json" => ToJson(notes),
        "csv" when Grid is not null => GridOutput.ToCsv(Grid),
        "csv" when Sectors is not null => Sectors.ToCsv(),
        _ => ToTables(),
    };

    private string ToJson(string[] notes)
    {
        OrderedDictionary<string, object?> fields = Fields(Model);
        fields.Insert(0, "model", Distribution.Model.Name);
        fields.Insert(1, "parameters", Distribution.Parameters);
        fields["states"] = States.Count == 0 ? null : States;
        fields["angleMarginal"] = Angles;
        fields["valueMarginal"] = Values;
        fields["data"] = Data;
        fields["sample"] = Sample is null ? null : Fields(Sample);
        Sectors?.AddTo(fields);
        if (Grid is not null)
            fields["over"] = GridOutput.Fields(Grid);
        if (Means is not null)
            fields["means"] = Means.Fields();
        fields["notes"] = notes;
        return Json.Write(fields);
    }

    private string ToTables()
    {
        Figures[] sides = Sample is null ? [Model] : [Model, Sample];
        Table Start(string title, string key) =>
            new(title, [Column.Left(key), new("Model"), .. sides.Skip(1).Select(_ => new Column("Sample"))]);
        void Add(Table table, string label, Func<Figures, double?> figure) =>
            table.Add([label, .. sides.Select(side => Show(figure(side)))]);

        Table summary = Start("Summary", "Quantity"), moments = Start("Moments", "Moment");
        Table quantiles = Start("Quantiles of X", "Probability");
        foreach (Quantity quantity in Quantities)
            Add(summary, quantity.Label, side => quantity.Of(side.Summary));
        if (Model.Summary.Variance is null)
            summary.Footnotes.Add(
                "The model's tail is too heavy for X to have a variance. Its quantiles still describe it.");
        foreach ((int i, JointMoment moment) in Model.Moments.Index())
        {
            Add(moments, Formula(moment, "cos"), side => side.Moments[i].Cos);
            if (moment.Harmonic > 0)
                Add(moments, Formula(moment, "sin"), side => side.Moments[i].Sin);
        }
        foreach ((int i, QuantilePoint point) in Model.Quantiles.Index())
            Add(quantiles, Label(point.Probability), side => side.Quantiles[i].Value);

        List<Table> tables =
        [
            summary, moments, quantiles,
            Marginal("Marginal law of A", "Angle", "Probability from -pi", Angles),
            Marginal("Marginal law of X", "Value", "Probability below", Values),
        ];
        if (Means is not null)
            tables.Insert(0, Means.ToTable());
        if (Sectors is not null)
            tables.Add(Sectors.ToTable());
        if (Grid is not null)
            tables.Add(GridOutput.ToTable(Grid));
        Block[] read = Data is null ? [] : [Reading.Of(Data)];
        return TerminalFormat.Write(
            [
                Heading(Distribution), .. read, .. StateOutput.Tables(States),
                .. tables.Where(table => table.Rows.Count > 0),
            ]);
    }

    private static OrderedDictionary<string, object?> Fields(Figures figures)
    {
        OrderedDictionary<string, object?> fields = [];
        foreach (Quantity quantity in Quantities)
            fields[quantity.Field] = quantity.Of(figures.Summary);
        fields["meanExists"] = figures.Summary.Mean is not null;
        fields["varianceExists"] = figures.Summary.Variance is not null;
        fields["moments"] = figures.Moments;
        fields["quantiles"] = figures.Quantiles;
        return fields;
    }

    private static string Formula(JointMoment moment, string wave)
    {
        string power = moment.Power switch { 0 => "", 1 => "X", int n => $"X^{Label(n)}" };
        string harmonic = moment.Harmonic switch { 0 => "", 1 => $"{wave} A", int m => $"{wave} {Label(m)}A" };
        return power + harmonic == "" ? "E[1]" : $"E[{$"{power} {harmonic}".Trim()}]";
    }

    private static Table Marginal(string title, string key, string probability, DensityPoint[] points)
    {
        var table = new Table(title, new(key), new("Density"), new(probability));
        foreach (DensityPoint point in points)
            table.Add(Label(point.At), Show(point.Density), Show(point.Cdf));
        return table;
    }

    public sealed record Quantity(string Field, string Label, Func<MomentSummary, double?> Of);
}
