using System.Runtime.CompilerServices;
using Cyl.Host.Likelihoods.Regimes;
using Cyl.Host.Models.Regression;
using Cyl.Host.Utilities;

namespace Cyl.Host.Likelihoods.Regression;

/// <summary>
/// One predictor on the rows of a sample: its variable, and that variable's derivatives in its
/// <see cref="Predictor.Places"/>. Immutable.
/// </summary>
internal sealed class PredictorRows(Predictor predictor, double[][] design)
{
    /// <summary>The columns of second derivatives that a link leaves for <see cref="AddCurvature"/>.</summary>
    public const int CurvatureColumns = 3;

    private readonly int linear = predictor.Design.LinearCount, firstSlope = predictor.Base < 0 ? 0 : 1;

    /// <param name="parameters">The regression's.</param>
    /// <param name="start">The first row.</param>
    /// <param name="variable">Receives the variable.</param>
    /// <param name="jacobian">Receives a column for each place.</param>
    /// <param name="curvature">Receives <see cref="CurvatureColumns"/> columns.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(
        double[] parameters, int start, Span<double> variable, Span<double> jacobian, Span<double> curvature)
    {
        int rows = variable.Length;
        double atMeans = predictor.BaseVariable(parameters);
        Link link = predictor.Link;
        bool isAdditive = link.IsAdditive;
        variable.Fill(isAdditive ? atMeans : 0);
        jacobian[..(firstSlope * rows)].Fill(1);
        for (int c = 0; c < linear; c++)
        {
            ReadOnlySpan<double> column = design[c].AsSpan(start, rows);
            StateVectors.LinearCombination(1, variable, parameters[predictor.First + c], column, variable);
            column.CopyTo(jacobian[((firstSlope + c) * rows)..]);
        }
        for (int i = 0; i < rows && !isAdditive; i++)
        {
            Linked linked = link.At(atMeans, variable[i]);
            variable[i] = linked.Value;
            if (firstSlope > 0)
                jacobian[i] = linked.ByBase;
            for (int c = 0; c < linear; c++)
                jacobian[(firstSlope + c) * rows + i] *= linked.ByEta;
            curvature[i] = linked.ByBaseTwice;
            curvature[rows + i] = linked.ByBoth;
            curvature[2 * rows + i] = linked.ByEtaTwice;
        }
        if (predictor.Pulls > 0)
            AddPulls(parameters, start, variable, jacobian);
    }

    /// <summary>Adds the variable's own second derivatives to the Hessian's lower triangle.</summary>
    /// <param name="parameters">The regression's.</param>
    /// <param name="start">The first row.</param>
    /// <param name="scores">Each row's weight times its score in the variable.</param>
    /// <param name="curvature">From <see cref="Write"/>. It is overwritten.</param>
    /// <param name="hessian">In the regression's parameters.</param>
    public void AddCurvature(
        double[] parameters, int start, ReadOnlySpan<double> scores, Span<double> curvature, SmallMatrix hessian)
    {
        if (predictor.Link.IsAdditive)
            return;
        int rows = scores.Length;
        Span<double> work = curvature[..rows], byBoth = curvature.Slice(rows, rows);
        Span<double> byEtaTwice = curvature.Slice(2 * rows, rows);
        if (firstSlope > 0)
            hessian[predictor.Base, predictor.Base] += Vectors.Dot(scores, work);
        StateVectors.Multiply(scores, byBoth, byBoth);
        StateVectors.Multiply(scores, byEtaTwice, byEtaTwice);
        for (int c = 0; c < linear; c++)
        {
            ReadOnlySpan<double> column = design[c].AsSpan(start, rows);
            if (firstSlope > 0)
                hessian[predictor.First + c, predictor.Base] += Vectors.Dot(byBoth, column);
            StateVectors.Multiply(byEtaTwice, column, work);
            for (int other = 0; other <= c; other++)
                hessian[predictor.First + c, predictor.First + other] +=
                    Vectors.Dot(work, design[other].AsSpan(start, rows));
        }
        if (predictor.Pulls > 0)
            AddCurvatureOfPulls(parameters, start, scores, hessian);
    }

    // A pull takes the place of the angle at the means, to which the link has added its turn.
    private void AddPulls(double[] parameters, int start, Span<double> variable, Span<double> jacobian)
    {
        Span<double> byAngle = stackalloc double[1 + predictor.Pulls], byLength = stackalloc double[byAngle.Length];
        for (int i = 0, rows = variable.Length; i < rows; i++)
        {
            (double sin, double cos) = Pulled(parameters, start + i, byAngle, byLength);
            variable[i] += Math.Atan2(sin, cos) - parameters[predictor.Base];
            jacobian[i] = byAngle[0];
            for (int pull = 1; pull < byAngle.Length; pull++)
                jacobian[(linear + pull) * rows + i] = byAngle[pull];
        }
    }

    // With φ the resultant's angle and r the log of its length, ∂²φ = −∂φ ∂r′ − ∂r ∂φ′, and ∂r more in the base alone.
    private void AddCurvatureOfPulls(double[] parameters, int start, ReadOnlySpan<double> scores, SmallMatrix hessian)
    {
        Span<double> byAngle = stackalloc double[1 + predictor.Pulls], byLength = stackalloc double[byAngle.Length];
        int PlaceOf(int a) => a == 0 ? predictor.Base : predictor.First + linear + a - 1;
        for (int i = 0; i < scores.Length; i++)
        {
            Pulled(parameters, start + i, byAngle, byLength);
            hessian[predictor.Base, predictor.Base] += scores[i] * byLength[0];
            for (int a = 0; a < byAngle.Length; a++)
            {
                for (int b = 0; b <= a; b++)
                    hessian[PlaceOf(a), PlaceOf(b)] -=
                        scores[i] * (byAngle[a] * byLength[b] + byAngle[b] * byLength[a]);
            }
        }
    }

    // The resultant, with the derivatives of its angle and of the log of its length in the base and in each pull.
    private (double Sin, double Cos) Pulled(double[] parameters, int row, Span<double> byAngle, Span<double> byLength)
    {
        (double ownSin, double ownCos) = Math.SinCos(parameters[predictor.Base]);
        (double sin, double cos) = (ownSin, ownCos);
        for (int pull = 0; pull < predictor.Pulls; pull++)
        {
            cos += parameters[predictor.First + linear + pull] * design[linear + 2 * pull][row];
            sin += parameters[predictor.First + linear + pull] * design[linear + 2 * pull + 1][row];
        }
        for (int a = 0; a < byAngle.Length; a++)
        {
            double cosBy = a == 0 ? -ownSin : design[linear + 2 * a - 2][row];
            double sinBy = a == 0 ? ownCos : design[linear + 2 * a - 1][row];
            byAngle[a] = (cos * sinBy - sin * cosBy) / (cos * cos + sin * sin);
            byLength[a] = (cos * cosBy + sin * sinBy) / (cos * cos + sin * sin);
        }
        return (sin, cos);
    }
}
