using Cyl.Host;
using Cyl.Host.Notes;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;
using Cyl.Reports.Comparison;
using Cyl.Reports.Drawing;
using Cyl.Reports.Figures.Effects;
using Cyl.Reports.Figures.States;
using Cyl.Reports.Tables;

namespace Cyl.Reports.Figures;

/// <summary>Chooses the figures of a comparison, and sorts them under their headings.</summary>
internal sealed class ComparisonFigures
{
    // Rows that are missing from a figure in no greater share, such as the first steps of tracks, change nothing that
    // the eye sees.
    private const double UnnoticedShare = 0.025;

    // Each adds about 150 kB to the page.
    private const int MaxWithStates = 3, MaxWithEffects = 3;

    private readonly ComparisonResult result;
    private readonly DrawnModels models;

    public ComparisonFigures(
        ComparisonResult result, ModelCatalog catalog, ReportOptions options, CancellationToken cancellation)
    {
        this.result = result;
        models = new DrawnModels(result, catalog, cancellation);
        if (models.Count > 1)
            Groups.Add(new FigureGroup(Topic.Ranking, "", "", [RankingFigure.Draw(result)], []));
        if (result.Rows is not { Observations: var data })
        {
            Groups.Add(new FigureGroup(Topic.Marginals, "Figures", "", [],
                ["The fits are not drawn, because a saved result does not hold the rows."]));
            return;
        }
        var value = new ValueAxis(Sample.Cells is null ? data : Sample.Pooled.Points, result.Data, options.ValueScale);
        if (data.IsSpherical)
            DrawSphere(data, value);
        else
            DrawCylinder(data, value, options);
        if (options.ValueScale == ValueScale.Log && !value.Scale.IsLog)
        {
            Groups.Find(group => group.Topic == Topic.Marginals)!.Omissions.Add(
                "The value's axis is linear, because a logarithmic one cannot show values of zero or less.");
        }
    }

    public List<FigureGroup> Groups { get; } = [];

    private Sample Sample => result.Rows?.Sample ?? throw new InvalidOperationException("The result holds no rows.");

    private string Averaging => result.Models.Any(model => model.Design is not null)
        ? " A model with covariates is averaged over those of the rows."
        : "";

    private void DrawCylinder(Observations data, ValueAxis value, ReportOptions options)
    {
        var display = AngleDisplay.Of(result);
        IReadOnlyList<string> columns = result.Data.DirectionColumns;
        string name = !Sample.HasOrder ? "direction"
            : columns.Count switch { 1 => columns[0], 2 => $"bearing of ({columns[0]}, {columns[1]})", _ => "angle" };

        // Of rows in cells, the rose shows all that have an angle, and the joint figures those that also have a plain
        // value.
        Sample? cells = Sample.Cells is null ? null : Sample.Pooled;
        Observations angled = cells?.Where(row => cells.CellOf(row).HasAngle).Points ?? data;
        var angle = new AngleAxis(angled, display, name);
        bool isJoint = data.TotalWeight >= (cells?.Size ?? 0) / 2;
        AngleAxis jointAngle = cells is not null && isJoint ? new AngleAxis(data, display, name) : angle;
        ValueAxis jointValue = cells is not null && isJoint
            ? new ValueAxis(data, result.Data, options.ValueScale)
            : value;
        CellBars? bars = cells is null ? null : new CellBars(cells);
        string undrawn = Undrawn(
            data.TotalWeight, $"{(Sample.CountsZeros ? "zeros, " : "")}calms, ranges or values without an angle");
        ComponentFigure? components = isJoint
            ? DrawOverPoints(data, jointAngle, jointValue, undrawn)
            : DrawOverCells(bars, angle, value);
        DrawEffects(value, angle);
        DrawStates(components, value, angle);
        DrawResiduals(angle);

        bool isCompass = options.Orientation == PolarOrientation.Automatic
            ? result.Data.IsBearing
            : options.Orientation == PolarOrientation.Compass;
        var rose = new RoseFigure(angled, angle, display, isCompass);
        var histogram = new HistogramFigure(value, bars);
        FigureGroup marginals = Marginals();
        double[] OfAngle(DrawnModel model) =>
            Array.ConvertAll(rose.Grid, at => model.Properties.Angle.Density(Numerics.Circle.Wrap(at)));
        double[] OfValue(DrawnModel model) => Array.ConvertAll(histogram.Grid, model.Properties.Value.Density);
        marginals.Figures.Add(
            rose.Draw(Curves(marginals, "angle", OfAngle), Undrawn(angled.TotalWeight, "without an angle")));
        marginals.Figures.Add(histogram.Draw(Curves(marginals, "value", OfValue)));
        CompareMeanCubes();

        if (!isJoint)
            return;
        var regressions = new RegressionFigures(data, jointAngle, jointValue);
        ForEachModel(Topic.Regression, "The value given the angle", regressions.OfValueExplanation + undrawn,
            "regression on the angle", regressions.OfValue);
        ForEachModel(Topic.Regression, "The angle given the value", regressions.OfAngleExplanation + undrawn,
            "regression on the value", regressions.OfAngle);
    }

    private ComponentFigure DrawOverPoints(Observations data, AngleAxis angle, ValueAxis value, string undrawn)
    {
        var density = new DensityFigure(data, angle, value);
        ForEachModel(Topic.Densities, "Fitted densities", density.Explanation + undrawn, "density", density.Draw);
        return new ComponentFigure(density, angle, value, hasDots: data.TotalWeight <= DataLayer.MaxDots);
    }

    private ComponentFigure? DrawOverCells(CellBars? bars, AngleAxis angle, ValueAxis value)
    {
        if (bars is null || bars.Shaded(angle, value.Scale, out double shown) is not { } backdrop)
        {
            Groups.Add(new FigureGroup(Topic.Densities, "Fitted densities", "", [],
                ["The densities and regressions are not drawn, because no row has both an angle and a closed range."]));
            return null;
        }
        var density = new DensityFigure(backdrop, angle, value);
        string explanation = density.Explanation + Undrawn(shown, "calms, open ranges or values without an angle")
            + " No regressions are drawn, because most rows are no points.";
        ForEachModel(Topic.Densities, "Fitted densities", explanation, "density", density.Draw);
        return new ComponentFigure(density, angle, value, hasDots: false);
    }

    private void DrawResiduals(AngleAxis angle)
    {
        var residuals = new ResidualFigure(result, Sample, angle);
        ForEachModel(Topic.Goodness, "Residuals", residuals.Explanation, "plot of residuals", residuals.Draw);
        if (result.IsSeries && new AutocorrelationFigure(result, Sample) is { HasPairs: true } memory)
            ForEachModel(
                Topic.Goodness, "Autocorrelation of the residuals", memory.Explanation, "autocorrelation", memory.Draw);
    }

    // A sentence with a space before it, on the rows that count in the fits and are not among those shown; empty if
    // they are few.
    private string Undrawn(double shown, string what) =>
        Math.Round(Sample.Size - shown) is var count && count > UnnoticedShare * shown
            ? $" The fits also cover {Text.Count((long)count, "row")} ({what}) that cannot be drawn here, "
                + "so the data may seem to stray from them."
            : "";

    private void DrawSphere(Observations data, ValueAxis value)
    {
        var sphere = new SphereFigures(data, value);
        if (sphere.HasMap)
            ForEachModel(Topic.Densities, "Fitted directions", sphere.MapExplanation, "map", sphere.Map);
        DrawEffects(value, angle: null);
        DrawStates(components: null, value, angle: null);
        if (result.IsSeries && new AutocorrelationFigure(result, Sample) is { HasPairs: true } memory)
            Groups.Add(new FigureGroup(
                Topic.Goodness, "Autocorrelation of the rows", memory.Explanation, [memory.DrawRows()], []));
        var histogram = new HistogramFigure(value);
        FigureGroup marginals = Marginals();
        marginals.Figures.Add(histogram.Draw(
            Curves(marginals, "value", model => sphere.ValueDensity(model, histogram.Grid)), ", estimated from draws"));
        ForEachModel(Topic.Regression, "The value given the direction", sphere.RegressionExplanation, "regression",
            sphere.Regression);
    }

    private void DrawStates(ComponentFigure? components, ValueAxis value, AngleAxis? angle)
    {
        int[] places = [.. Enumerable.Range(0, models.Count).Where(i => models[i].Row.Regimes is not null)];
        if (places.Length == 0)
            return;
        var figures = new StateFigures(result.Rows!, result.IsSeries, components, value, angle);
        foreach (int place in places.Take(MaxWithStates))
        {
            string noun = StateFigures.Noun(models[place]) + "s";
            List<string> omissions = [];
            List<Figure>? drawn = models.TryEach([place], $"picture of the {noun}", omissions, figures.Draw)[0];
            string rest = place == places[0] && places.Length > MaxWithStates
                ? $"Of the {places.Length} mixtures and chains, the {MaxWithStates} leading ones are drawn so."
                : "";
            if (drawn is [])
                continue;
            string name = models[place].Name;
            Groups.Add(
                new FigureGroup(Topic.States, $"The {noun} of {name}", rest, drawn ?? [], omissions) { Model = name });
        }
    }

    private void DrawEffects(ValueAxis value, AngleAxis? angle)
    {
        var figures = new EffectFigures(result, value, angle);
        foreach (int place in Enumerable.Range(0, models.Count).Where(i => models[i].Row.Terms.Count > 0)
            .Take(MaxWithEffects))
        {
            List<string> omissions = [];
            List<Figure>? drawn = models.TryEach([place], "picture of the effects", omissions, figures.Draw)[0];
            Groups.Add(new FigureGroup(
                Topic.Effects, $"The covariates of {models[place].Name}", figures.Explanation, drawn ?? [], omissions)
            {
                Model = models[place].Name,
                Above = [EffectTables.Effects(result, models[place].Row)],
            });
        }
    }

    private FigureGroup Marginals()
    {
        string explanation = models.Count > Palette.Pens.Count
            ? $"The curves are those of the answers and the next models, {Palette.Pens.Count} in all."
            : "";
        Groups.Add(
            new FigureGroup(Topic.Marginals, "Marginal distributions", (explanation + Averaging).Trim(), [], []));
        return Groups[^1];
    }

    private void ForEachModel(
        Topic topic, string heading, string explanation, string what, Func<DrawnModel, Figure> draw)
    {
        if (models.Count == 0)
            return;
        List<string> omissions = [];

        // A search tries dozens of models that nobody asked to see, and their figures would be most of the page.
        int count = result.Options.SearchesModels ? Leaders.Count(result) : models.Count;
        explanation += count < models.Count
            ? $" Of the models that --models auto tried, the first {count} are drawn."
            : "";
        explanation += topic == Topic.Goodness ? "" : Averaging;
        Figure?[] drawn = models.TryEach(count, what, omissions, draw);
        Groups.Add(new FigureGroup(topic, heading, explanation, [.. drawn.OfType<Figure>()], omissions)
        {
            Folded = [.. drawn.Skip(Leaders.Count(result)).OfType<Figure>()],
        });
    }

    private void CompareMeanCubes()
    {
        if (models.Count == 0 || MeanCubeTable.OfSample(result.Rows!) is not { } observed)
            return;
        List<string> omissions = [];
        Table table = MeanCubeTable.Of(
            result, observed, models.TryEach(models.Count, "mean cube", omissions, MeanCubeTable.OfModel));
        Groups.Add(
            new FigureGroup(Topic.Marginals, "Mean cube", MeanCubeTable.Explanation, [], omissions) { Table = table });
    }

    private List<Curve> Curves(FigureGroup group, string of, Func<DrawnModel, double[]> density)
    {
        double[] Checked(DrawnModel model) =>
            density(model) is var heights && heights.All(height => height >= 0) ? heights : throw Contours.NotANumber();
        int count = Math.Min(models.Count, Palette.Pens.Count);
        double[]?[] curves = models.TryEach(count, $"marginal density of the {of}", group.Omissions, Checked);
        return [.. curves.Select(
            (heights, i) => heights is null ? null : new Curve(models[i].Name, Palette.Pens[i], heights))
            .OfType<Curve>()];
    }
}
