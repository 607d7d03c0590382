using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Host;

public sealed partial class DataSet
{
    /// <summary>The same rows with a numeric covariate, which a formula can then name.</summary>
    /// <param name="name">Its name in formulas.</param>
    /// <param name="values">One for each of the <see cref="Observations"/>. Angles are in radians.</param>
    /// <exception cref="InputException">They are not as many as the rows, or one is not finite.</exception>
    public DataSet WithCovariate(string name, IReadOnlyList<double> values) =>
        With(new CovariateColumn(name, [.. values]));

    /// <summary>The same rows with a factor, which a formula can then name.</summary>
    /// <param name="name">Its name in formulas.</param>
    /// <param name="levels">One for each of the <see cref="Observations"/>.</param>
    /// <exception cref="InputException">They are not as many as the rows, or one is null.</exception>
    public DataSet WithCovariate(string name, IReadOnlyList<string> levels) =>
        With(CovariateColumn.OfTexts(name, levels));

    /// <param name="covariates">Of the sample's rows.</param>
    /// <param name="omitted">Of its <see cref="Omissions.Rows"/>.</param>
    internal DataSet WithCovariates(Covariates? covariates, Covariates? omitted = null)
    {
        Sample sample = Sample.Omissions.Rows is null || covariates is null
            ? Sample
            : new Sample(Sample.Points, Sample.Order, Sample.Omissions with { Covariates = omitted });
        return new DataSet(sample.WithCovariates(covariates), Summary, NoteDetails) { Inputs = Inputs };
    }

    private DataSet With(CovariateColumn column)
    {
        if (column.Values.Length != Sample.Count)
        {
            throw new InputException($"{Summary.Source}: the covariate {Messages.Quote(column.Name)} has "
                + $"{Text.Count(column.Values.Length, "entry")} for {Text.Count(Sample.Count, "row")}.");
        }
        if (Array.FindIndex(column.Values, value => !double.IsFinite(value)) is >= 0 and int missing)
        {
            throw new InputException($"{Summary.Source}: the covariate {Messages.Quote(column.Name)} is missing at "
                + Text.Invariant($"index {missing}. Leave out that row."));
        }

        // The omitted rows have no entry in the new column, and so take its mean.
        CovariateColumn[] Joined(Covariates? others, CovariateColumn added) =>
            [.. (others?.OwnColumns() ?? []).Where(other => other.Name != added.Name), added];
        int omitted = Sample.Omissions.Rows?.Count ?? 0;
        CovariateColumn unknown = column with { Values = [.. Enumerable.Repeat(double.NaN, omitted)] };
        return WithCovariates(
            new Covariates(Joined(Sample.Covariates, column), Sample.Order),
            new Covariates(Joined(Sample.Omissions.Covariates, unknown), RowOrder.Unbroken(omitted)));
    }
}
