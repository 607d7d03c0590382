using Cyl.Cli.Flags;
using Cyl.Host;
using Cyl.Host.Utilities;
using Cyl.Reports.Tables;

namespace Cyl.Cli.Commands;

/// <summary>The fitted means and probabilities at each setting of the covariates, with their intervals.</summary>
internal sealed class MeansOutput(ChosenModel chosen)
{
    private readonly FittedMeans[] means = FittedMeans.Along(chosen.Fitted, chosen.Row, chosen.Settings);

    /// <summary>The headings of the covariates' columns, or of the lines that stand for them.</summary>
    public static IEnumerable<Column> Columns(ChosenModel chosen) => chosen.Lines is not null
        ? [new Column("line")]
        : chosen.Settings.Columns.Select(
            column => column.Levels is null ? new Column(column.Name) : Column.Left(column.Name));

    public static IEnumerable<Cell> Cells(ChosenModel chosen, int setting, int place, bool isCsv) =>
        chosen.Lines is { } lines
            ? [Cell.Fixed(lines[place], 0)]
            : chosen.Entries(setting).Values.Select(entry => entry switch
        {
            double number => isCsv ? Cell.Exact(number) : Cell.Figure(Text.Invariant($"{number:G6}")),
            _ => (Cell)(entry as string),
        });

    public object[] Fields() =>
    [
        .. means.Select((found, i) => new { Given = chosen.Entries(i), found.Mean, found.MeanDirection, found.States }),
    ];

    public Table ToTable(bool isCsv = false)
    {
        string[] headings = isCsv
            ? ["estimate", "standard_error", "lower", "upper"]
            : ["Estimate", "Std. error", "Lower", "Upper"];
        var table = new Table("Fitted means", [.. Columns(chosen), Column.Left(isCsv ? "quantity" : "Quantity"),
            .. headings.Select(name => new Column(name, Align.Point))])
        {
            KeyColumns = Columns(chosen).Count() + 1,
        };
        for (int setting = 0; setting < means.Length; setting++)
        {
            foreach ((string name, ParameterResult? stored) in Quantities(means[setting])
                .Where(pair => pair.Found is not null))
            {
                ParameterResult found = stored!.AsShown();
                double?[] figures = [found.Estimate, found.StandardError, found.Lower, found.Upper];
                table.Add([.. Cells(chosen, setting, setting, isCsv), name,
                    .. figures.Select(figure => isCsv ? Cell.Exact(figure) : Cell.Significant(figure))]);
            }
        }

        table.Footnotes.Add(chosen.Row?.Covariance is null
            ? "Directions are in radians. There are no intervals, for want of a fit with standard errors."
            : $"Lower and Upper bound a {(chosen.Saved!.IsSeries ? "robust " : "")}{chosen.Saved.Options.LevelInWords} "
                + "interval for the figure itself, not for a new row. Directions are in radians.");
        return isCsv ? table : table.WithoutEmptyColumns();
    }

    private static IEnumerable<(string Name, ParameterResult? Found)> Quantities(FittedMeans means) =>
    [
        ("mean", means.Mean),
        ("meanDirection", means.MeanDirection),
        .. means.States.SelectMany((state, k) => ((IEnumerable<(string Name, ParameterResult? Found)>)
        [
            ("share", state.Share),
            ("mean", state.Mean),
            ("meanDirection", state.MeanDirection),
            .. (state.Transitions ?? []).Select((transition, next) => (Text.Invariant($"to{next + 1}"), transition)),
        ]).Select(own => (Text.Invariant($"state{k + 1}.{own.Name}"), own.Found))),
    ];
}
