using Cyl.Host.Utilities;

namespace Cyl.Host.Models.Regression;

/// <summary>The linear predictor of one variable of a <see cref="RegressionModel"/>.</summary>
/// <param name="Variable">The variable's place.</param>
/// <param name="Base">The place of the parameter that gives it at the means; −1 if it is 0 there.</param>
/// <param name="First">The place of its first coefficient among the parameters.</param>
/// <param name="Design">Gives its columns.</param>
/// <param name="Link">How it moves the variable.</param>
internal sealed record Predictor(int Variable, int Base, int First, Design Design, Link Link)
{
    /// <summary>Whether the parameter's variable is its logarithm.</summary>
    public bool IsLogScaled { get; init; }

    /// <summary>The number of its <c>toward</c> terms.</summary>
    public int Pulls => Design.Columns.Length - Design.LinearCount;

    /// <summary>
    /// The places of the parameters that it depends on: its base, if it has one, and its coefficients.
    /// </summary>
    public int[] Places { get; } =
        [.. Base < 0 ? [] : (int[])[Base], .. Enumerable.Range(First, Design.Columns.Length)];

    public double BaseVariable(ReadOnlySpan<double> parameters) => Base switch
    {
        < 0 => 0,
        _ => IsLogScaled ? Math.Log(parameters[Base]) : parameters[Base],
    };

    /// <summary>The variable at one row of the design.</summary>
    public double At(ReadOnlySpan<double> parameters, ReadOnlySpan<double> row)
    {
        int linear = Design.LinearCount;
        double eta = Vectors.Dot(parameters.Slice(First, linear), row), variable = BaseVariable(parameters);
        if (Pulls > 0)
        {
            (double sin, double cos) = Math.SinCos(variable);
            for (int pull = 0; pull < Pulls; pull++)
            {
                cos += parameters[First + linear + pull] * row[linear + 2 * pull];
                sin += parameters[First + linear + pull] * row[linear + 2 * pull + 1];
            }
            variable = Math.Atan2(sin, cos);
        }
        return Link.At(variable, eta).Value;
    }
}
