using Cyl.Host.Samples;

namespace Cyl.Host.Likelihoods.Cells;

/// <summary>Hands each row the term of its cell.</summary>
/// <param name="rows">Says which cell each row has.</param>
/// <param name="cells">The distinct cells.</param>
/// <param name="points">
/// The terms of the exact rows; null if there are none. Its terms for the rows in cells are overwritten.
/// </param>
internal sealed class CellTermsAt(RowCells rows, IntegratedCells cells, TermsAt? points) : TermsAt
{
    public override void Values(int start, Span<double> terms)
    {
        points?.Values(start, terms);
        Pick(start, cells.LogProbabilities, 1, 0, terms);
    }

    public override void Scores(int start, Span<double> terms, Span<double> scores)
    {
        points?.Scores(start, terms, scores);
        Pick(start, cells.LogProbabilities, 1, 0, terms);
        double[] byCell = cells.Scores;
        for (int j = 0; j < cells.Size; j++)
            Pick(start, byCell, cells.Size, j, scores.Slice(j * terms.Length, terms.Length));
    }

    public override double AddWeighted(
        int start, ReadOnlySpan<double> weights, Span<double> gradient, Span<double> hessian)
    {
        double sum = points is null ? 0 : points.AddWeighted(start, OfExactRows(start, weights), gradient, hessian);

        // A caller that goes through the rows block by block meets the same cells again and again.
        return sum + (weights.Length == rows.OfRow.Length
            ? cells.AddWeighted(rows.Totals(weights), gradient, hessian)
            : AddRowByRow(start, weights, gradient, hessian));
    }

    private double[] OfExactRows(int start, ReadOnlySpan<double> weights)
    {
        var exact = new double[weights.Length];
        for (int i = 0; i < exact.Length; i++)
            exact[i] = rows.OfRow[start + i] == RowCells.Exact ? weights[i] : 0;
        return exact;
    }

    private double AddRowByRow(int start, ReadOnlySpan<double> weights, Span<double> gradient, Span<double> hessian)
    {
        double[] hessians = hessian.IsEmpty ? [] : cells.Hessians, scores = gradient.IsEmpty ? [] : cells.Scores;
        double sum = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            int cell = rows.OfRow[start + i];
            double weight = weights[i];
            if (cell == RowCells.Exact || weight == 0)
                continue;
            sum += weight * cells.LogProbabilities[cell];
            for (int j = 0; j < gradient.Length; j++)
                gradient[j] += weight * scores[cell * gradient.Length + j];
            for (int j = 0; j < hessian.Length; j++)
                hessian[j] += weight * hessians[cell * hessian.Length + j];
        }
        return sum;
    }

    private void Pick(int start, double[] byCell, int width, int offset, Span<double> byRow)
    {
        ReadOnlySpan<int> indices = rows.OfRow.AsSpan(start, byRow.Length);
        for (int i = 0; i < indices.Length; i++)
        {
            if (indices[i] != RowCells.Exact)
                byRow[i] = byCell[indices[i] * width + offset];
        }
    }
}
