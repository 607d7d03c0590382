using System.Runtime.CompilerServices;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Host.Models.Regression;

/// <summary>
/// Gives a design's columns at one setting of the covariates, as <see cref="Design.Matrix"/> has them.
/// </summary>
internal delegate double[] DesignRow(Design design);

/// <summary>A column of a design, which has one coefficient.</summary>
/// <param name="Name">What follows the ~ in that coefficient's name.</param>
/// <param name="Term">The term that it belongs to.</param>
/// <param name="Factors">The columns of bases whose product it is.</param>
internal sealed record DesignColumn(string Name, FormulaTerm Term, BasisColumn[] Factors);

internal sealed record BasisColumn(Basis Basis, int Index)
{
    public string Name => Basis.Names[Index];
}

/// <summary>
/// Turns covariates into the centred columns of one linear predictor. A covariate that is not given counts by the means
/// of its own columns. Immutable, and safe to share between threads.
/// </summary>
internal sealed class Design
{
    private readonly Dictionary<string, ColumnSummary> summaries = [];
    private readonly Dictionary<FormulaPart, Basis> bases = [];
    private readonly ConditionalWeakTable<Covariates, double[][]> matrices = [];

    /// <param name="terms">As <see cref="FormulaTerm.InOrder"/> gives them.</param>
    /// <param name="summary">A column that it lacks is left uncentred.</param>
    /// <exception cref="InputException">The summary lacks a covariate.</exception>
    public Design(FormulaTerm[] terms, DesignSummary summary)
    {
        foreach (ColumnSummary column in summary.Columns)
            summaries[column.Name] = column;
        foreach (FormulaPart part in terms.SelectMany(term => term.Parts).Distinct())
        {
            bases[part] = new Basis(part, summary.Covariates.FirstOrDefault(known => known.Term == part.Text)
                ?? throw new InputException($"The saved design lacks the term {Messages.Quote(part.Text)}."));
        }
        Columns = [.. terms.SelectMany(term => ColumnsOf(term, terms))];
        LinearCount = Columns.Count(column => !column.Term.IsToward);
    }

    /// <summary>Those of <c>toward</c> come last.</summary>
    public DesignColumn[] Columns { get; }

    /// <summary>The number of columns before those of <c>toward</c>.</summary>
    public int LinearCount { get; }

    /// <summary>The number of columns of its matrix.</summary>
    public int Width => 2 * Columns.Length - LinearCount;

    /// <summary>The row of the means.</summary>
    public static DesignRow AtMeans { get; } = design => [.. design.Entries().Select(
        entry => entry.Term.IsToward ? design.MeanOf(entry.Name) : 0)];

    public static DesignRow RowOf(Covariates rows, int row) =>
        design => Array.ConvertAll(design.Matrix(rows.Table), column => column[rows.InTable(row)]);

    /// <summary>The standard deviation of a column of its matrix.</summary>
    public double DeviationOf(int column) =>
        column < LinearCount && summaries.TryGetValue(Columns[column].Name, out ColumnSummary? known)
            ? known.Deviation
            : 1;

    /// <summary>
    /// The linear columns, and then the cosine and the sine of each angle of <c>toward</c>, which are not centred.
    /// </summary>
    public double[][] Matrix(Covariates rows) => matrices.GetValue(rows, _ => rows == rows.Table
        ? [.. Entries().Select(entry => Centred(entry, rows))]
        : Array.ConvertAll(Matrix(rows.Table), rows.Gather));

    /// <summary>What each column of the matrix is the product of.</summary>
    public IEnumerable<DesignColumn> Entries() => Columns.SelectMany(column => column.Term.IsToward
        ? column.Factors.Select(factor => new DesignColumn(factor.Name, column.Term, [factor]))
        : [column]);

    /// <inheritdoc cref="Basis.Require"/>
    public void Require(Covariates rows)
    {
        foreach (Basis basis in bases.Values)
            basis.Require(rows);
    }

    private double MeanOf(string name) => summaries.TryGetValue(name, out ColumnSummary? known) ? known.Mean : 0;

    private double[] Centred(DesignColumn entry, Covariates table)
    {
        double[][] factors = Array.ConvertAll(entry.Factors, factor => factor.Basis.Column(factor.Index, table));
        double[] means = Array.ConvertAll(entry.Factors, factor => MeanOf(factor.Name)), result = factors[0];
        double mean = MeanOf(entry.Name), centre = entry.Term.IsToward ? 0 : mean;
        for (int row = 0; row < result.Length; row++)
        {
            double product = 1;
            bool isGiven = false;
            for (int i = 0; i < factors.Length; i++)
            {
                isGiven |= double.IsFinite(factors[i][row]);
                product *= double.IsFinite(factors[i][row]) ? factors[i][row] : means[i];
            }
            result[row] = (isGiven ? product : mean) - centre;
        }
        return result;
    }

    // As in R, a factor loses its first level if the term without that factor is in the formula, as the constant is.
    private List<DesignColumn> ColumnsOf(FormulaTerm term, FormulaTerm[] terms)
    {
        if (term.IsToward)
            return [new(term.Text, term, [new(bases[term.Parts[0]], 0), new(bases[term.Parts[0]], 1)])];
        List<BasisColumn[]> products = [[]];
        bool sumsToOne = true;
        foreach (FormulaPart part in term.Parts)
        {
            Basis basis = bases[part];
            var rest = new FormulaTerm(term.Parts.Where(other => other != part));
            int first = basis.IsFactor && (rest.Parts.Length == 0 || terms.Any(rest.IsSame)) ? 1 : 0;
            sumsToOne &= basis.IsFactor && first == 0;
            if ((long)products.Count * basis.Names.Length > DesignFitter.MaxColumns * 2)
                throw DesignFitter.TooWide(term.Text);
            products =
            [
                .. from index in Enumerable.Range(first, basis.Names.Length - first)
                   from product in products
                   select (BasisColumn[])[.. product, new(basis, index)],
            ];
        }
        return [.. products.Skip(sumsToOne ? 1 : 0).Select(
            product => new DesignColumn(string.Join(':', product.Select(factor => factor.Name)), term, product))];
    }
}
