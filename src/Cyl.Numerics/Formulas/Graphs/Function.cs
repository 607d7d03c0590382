using Cyl.Numerics.Functions;

namespace Cyl.Numerics.Formulas.Graphs;

/// <summary>
/// A function of one number, and its derivative as a node. Those that are only ever a second derivative have none.
/// </summary>
/// <param name="value">The function.</param>
/// <param name="derivative">Given the graph, the argument, and the function's own node.</param>
internal sealed class Function(Func<double, double> value, Func<Graph, Node, Node, Node>? derivative = null)
{
    public static readonly Function Exp = new(Math.Exp, (_, _, self) => self) { IsPositive = true };
    public static readonly Function Reciprocal =
        new(x => 1 / x, (g, _, self) => g.Negate(g.Multiply(self, self))) { KeepsSign = true };
    public static readonly Function Log = new(Math.Log, (g, x, _) => g.Apply(Reciprocal, x));
    public static readonly Function Log1P =
        new(Special.Log1P, (g, x, _) => g.Apply(Reciprocal, g.Add(g.One, x))) { KeepsSign = true };
    public static readonly Function ExpM1 = new(Special.ExpM1, (g, x, _) => g.Apply(Exp, x)) { KeepsSign = true };
    public static readonly Function Sqrt =
        new(Math.Sqrt, (g, _, self) => Scaled(g, 0.5, g.Apply(Reciprocal, self))) { IsPositive = true };

    public static readonly Function Sin = new(Math.Sin, (g, x, _) => g.Apply(Cos!, x));
    public static readonly Function Cos = new(Math.Cos, (g, x, _) => g.Negate(g.Apply(Sin, x)));
    public static readonly Function Versine = new(Circle.Versine, (g, x, _) => g.Apply(Sin, x)) { IsPositive = true };
    public static readonly Function Atan =
        new(Math.Atan, (g, x, _) => g.Apply(Reciprocal, g.Add(g.One, g.Multiply(x, x))));

    /// <summary>Undoes the rounding of a sine or a cosine that was computed from others.</summary>
    public static readonly Function WithinOne = new(x => Math.Clamp(x, -1, 1));

    public static readonly Function Sinh = new(Math.Sinh, (g, x, _) => g.Apply(Cosh!, x)) { KeepsSign = true };
    public static readonly Function Cosh = new(Math.Cosh, (g, x, _) => g.Apply(Sinh, x)) { IsPositive = true };
    public static readonly Function Tanh = new(Math.Tanh, (g, x, _) => g.Apply(SechSquared!, x)) { KeepsSign = true };
    public static readonly Function LogCosh = new(Special.LogCosh, (g, x, _) => g.Apply(Tanh, x));
    public static readonly Function SechSquared =
        new(SpecialDerivatives.SechSquared, (g, x, self) => Scaled(g, -2, g.Multiply(self, g.Apply(Tanh, x))));

    public static readonly Function OneLessTanh =
        new(x => 2 / (1 + Math.Exp(2 * x)), (g, x, _) => g.Negate(g.Apply(SechSquared, x))) { IsPositive = true };

    public static readonly Function Trigamma = new(SpecialDerivatives.Trigamma);
    public static readonly Function Digamma = new(SpecialDerivatives.Digamma, (g, x, _) => g.Apply(Trigamma, x));
    public static readonly Function LogGamma = new(Special.LogGamma, (g, x, _) => g.Apply(Digamma, x));

    public static readonly Function BesselRatioDerivative = new(Bessel.RatioDerivative);
    public static readonly Function BesselRatio = new(Bessel.Ratio, (g, x, _) => g.Apply(BesselRatioDerivative, x));
    public static readonly Function BesselGap =
        new(Bessel.Gap, (g, x, _) => g.Negate(g.Apply(BesselRatioDerivative, x)));
    public static readonly Function LogBesselI0 = new(Bessel.LogI0, (g, x, _) => g.Apply(BesselRatio, x));
    public static readonly Function LogBesselI0Scaled =
        new(Bessel.LogI0Scaled, (g, x, _) => g.Negate(g.Apply(BesselGap, x)));

    public static readonly Function NormalDensity =
        new(NormalTail.Density, (g, x, self) => g.Negate(g.Multiply(x, self)));
    public static readonly Function NormalCdf =
        new(NormalLaw.Cdf, (g, x, _) => g.Apply(NormalDensity, x)) { IsPositive = true };
    public static readonly Function NormalHazardDerivative = new(NormalTail.HazardDerivative);
    public static readonly Function NormalHazard =
        new(NormalTail.Hazard, (g, x, _) => g.Apply(NormalHazardDerivative, x));
    public static readonly Function LogNormalCdf = new(NormalTail.LogCdf, (g, x, _) => g.Apply(NormalHazard, x));

    public Func<double, double> Value => value;

    /// <summary>Whether it is never negative.</summary>
    public bool IsPositive { get; private init; }

    /// <summary>Whether it is negative only where its argument is.</summary>
    public bool KeepsSign { get; private init; }

    public Node Derivative(Graph graph, Node argument, Node self) => derivative?.Invoke(graph, argument, self)
        ?? throw new InvalidOperationException("A formula has only two derivatives.");

    private static Node Scaled(Graph graph, double factor, Node node) => graph.Multiply(graph.Constant(factor), node);
}
