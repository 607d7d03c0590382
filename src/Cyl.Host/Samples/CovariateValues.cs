using Cyl.Host.Samples;

namespace Cyl.Host;

/// <summary>
/// Values of covariates at which to take a fit. One that is not given is held at its mean. Immutable.
/// </summary>
public sealed class CovariateValues
{
    private CovariateValues(CovariateColumn[] columns) =>
        Row = new Covariates(columns, RowOrder.Unbroken(1), _ => "Given");

    /// <summary>Gives none.</summary>
    public static CovariateValues AtMeans { get; } = new([]);

    internal Covariates Row { get; }

    /// <summary>The same with a number, which for an angle is in radians.</summary>
    public CovariateValues With(string name, double value) => With(new CovariateColumn(name, [value]));

    /// <summary>The same with a level of a factor.</summary>
    public CovariateValues With(string name, string level) => With(CovariateColumn.OfTexts(name, [level]));

    /// <summary>The same at a time, for daily and yearly cycles. It is in UTC if the file's times had a zone.</summary>
    public CovariateValues At(DateTime time) =>
        With(CovariateColumn.OfTimes([(double)time.Ticks / TimeSpan.TicksPerSecond], step: 0));

    private CovariateValues With(params CovariateColumn[] columns) =>
        new([.. columns.UnionBy(Row.Columns, column => column.Name)]);
}
