using Cyl.Host;
using Cyl.Reports.Figures;
using Cyl.Reports.Pages;

namespace Cyl.Reports;

/// <summary>
/// The figures of a comparison, and the page that shows them with its tables. The same result gives the same bytes.
/// </summary>
public sealed class ComparisonReport
{
    private readonly ComparisonResult result;
    private readonly ReportOptions options;
    private readonly List<FigureGroup> groups;

    /// <summary>Draws the figures.</summary>
    /// <param name="result">
    /// The comparison. One that was read from JSON has no rows, so only its ranking is drawn.
    /// </param>
    /// <param name="catalog">Supplies the models' plugins.</param>
    /// <param name="options">How to draw.</param>
    /// <param name="cancellation">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    public ComparisonReport(ComparisonResult result, ModelCatalog catalog, ReportOptions? options = null,
        CancellationToken cancellation = default)
    {
        (this.result, this.options) = (result, options ?? new ReportOptions());
        groups = new ComparisonFigures(result, catalog, this.options, cancellation).Groups;
        Figures = [.. groups.SelectMany(group => group.Figures)];
        Warnings = [.. groups.SelectMany(group => group.Omissions)];
    }

    /// <summary>Every figure that could be drawn.</summary>
    public IReadOnlyList<Figure> Figures { get; }

    /// <summary>
    /// A sentence for each figure that is missing or differs from what was asked for. The page shows them too.
    /// </summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>One self-contained page, which works offline.</summary>
    public string ToHtml() => new ComparisonPage(result, groups, options.Command).ToHtml();
}
