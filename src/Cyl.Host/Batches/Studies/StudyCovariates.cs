using Cyl.Host.Batches.Running;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Host.Batches.Studies;

/// <summary>The table of covariates that all samples of a study share.</summary>
internal sealed class StudyCovariates
{
    /// <param name="path">The table.</param>
    /// <param name="models">The names of the truths and the candidates.</param>
    /// <exception cref="InputException">The file cannot be read, or lacks a column or an entry.</exception>
    public StudyCovariates(string path, IEnumerable<string> models)
    {
        string[] wanted = [.. models.SelectMany(ModelCatalog.CovariatesIn).Distinct()];
        if (wanted.Length == 0)
            throw new InputException("no truth or model has a formula, such as NAME[value ~ x].");

        (Path, Rows) = (path, DataReader.ReadCovariates(path, wanted, fit: null));
        foreach (CovariateColumn column in Rows.Columns)
        {
            if (Array.FindIndex(column.Values, double.IsNaN) is >= 0 and int row)
                throw new InputException($"{Rows.PlaceOf(row)}: {Messages.Quote(column.Name)} is missing.");
        }

        Fingerprint = Identity.FileName(
            "", [.. Rows.Columns.Select(column => string.Join('\n', column.Values.Select(column.TextOf)))]);
    }

    public string Path { get; }

    public Covariates Rows { get; }

    public string Fingerprint { get; }

    /// <summary>Those of a sample.</summary>
    public Covariates First(int count) => Table(count, row => row % Rows.Count);

    /// <summary>So many rows, of which even the first few are spread over the whole table.</summary>
    public Covariates Spread(int count) => Table(count, row => (int)(EvenRows.Offset(row) * Rows.Count));

    private Covariates Table(int count, Func<int, int> sourceOf) =>
        new(Rows.Take([.. Enumerable.Range(0, count).Select(sourceOf)]).OwnColumns(), RowOrder.Unbroken(count));
}
