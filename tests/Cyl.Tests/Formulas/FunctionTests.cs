using System.Reflection;
using CsCheck;
using Cyl.Host.Likelihoods;
using Cyl.Host.Samples;
using Cyl.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.Integration;
using static Cyl.Numerics.Term;

namespace Cyl.Tests;

/// <summary>
/// Each function of a formula, with its two derivatives, against a computation that shares no code with it.
/// </summary>
public class FunctionTests
{
    // Each takes two arguments between 0.2 and 3.
    private static readonly Dictionary<string, (Func<Term, Term, Term> Formula, Func<double, double, double> Plain)>
        Cases = new()
        {
            ["Exp"] = ((x, y) => Exp(x - y), (x, y) => Math.Exp(x - y)),
            ["Log"] = ((x, y) => Log(x * x + y), (x, y) => Math.Log(x * x + y)),
            ["Log1P"] = ((x, y) => Log1P(x / y - 0.9), (x, y) => Math.Log(0.1 + x / y)),
            ["ExpM1"] = ((x, y) => ExpM1(x - y), (x, y) => Math.Exp(x - y) - 1),
            ["Pow"] = ((x, y) => Pow(x, y) + Pow(x - y, 3) + Pow(y, -2),
            (x, y) => Math.Pow(x, y) + Math.Pow(x - y, 3) + 1 / y / y),
            ["Sqrt"] = ((x, y) => Sqrt(x + y) * Log(Sqrt(x)), (x, y) => Math.Sqrt(x + y) * Math.Log(x) / 2),
            ["Abs"] = ((x, y) => Abs(x + y) * Abs(-x * y), (x, y) => (x + y) * x * y),
            ["Sin"] =
                ((x, y) => Sin(x * y) * Sin(2 * (x - y) + 1), (x, y) => Math.Sin(x * y) * Math.Sin(2 * (x - y) + 1)),
            ["Cos"] = ((x, y) => Cos(x * y) * (1 - Cos(x - y)), (x, y) => Math.Cos(x * y) * (1 - Math.Cos(x - y))),
            ["Versine"] =
            ((x, y) => Versine(x / y) + Versine(3 * x + y), (x, y) => 2 - Math.Cos(x / y) - Math.Cos(3 * x + y)),
            ["LogSineSkew"] =
                ((x, y) => LogSineSkew(x / 2 - 0.8, y), (x, y) => Math.Log(1 + (x / 2 - 0.8) * Math.Sin(y))),
            ["TiltFactor"] = (TiltFactor, (x, y) => 1 - Math.Tanh(x) * Math.Cos(y)),
            ["Atan"] = ((x, y) => Atan(x / y), (x, y) => Math.Atan2(x, y)),
            ["Sinh"] = ((x, y) => Sinh(x - y), (x, y) => Math.Sinh(x - y)),
            ["Cosh"] = ((x, y) => Cosh(x - y) + Log(Cosh(x)), (x, y) => Math.Cosh(x - y) + Math.Log(Math.Cosh(x))),
            ["Tanh"] = ((x, y) => Tanh(x - y), (x, y) => Math.Tanh(x - y)),
            ["LogCosh"] = ((x, y) => LogCosh(x * y - 2), (x, y) => Math.Log(Math.Cosh(x * y - 2))),
            ["LogGamma"] = ((x, y) => LogGamma(3 * x * y), (x, y) => Math.Log(SpecialFunctions.Gamma(3 * x * y))),
            ["LogBesselI0"] =
            ((x, y) => LogBesselI0(9 * (x - y)), (x, y) => Math.Log(VonMisesArc(Math.PI, 9 * (x - y)) / Math.Tau)),
            ["LogBesselI0Scaled"] = ((x, y) => LogBesselI0Scaled(4 * x * y),
            (x, y) => Math.Log(VonMisesArc(Math.PI, 4 * x * y) / Math.Tau) - 4 * x * y),
            ["NormalCdf"] = ((x, y) => NormalCdf(x - y), (x, y) => NormalArea(x - y)),
            ["LogNormalCdf"] = ((x, y) => LogNormalCdf(2 * (x - y)), (x, y) => Math.Log(NormalArea(2 * (x - y)))),
            ["VonMisesCdf"] = ((x, y) => VonMisesCdf(3 * x - 4, y * y),
            (x, y) => VonMisesArc(3 * x - 4, y * y) / VonMisesArc(Math.PI, y * y)),
            ["LogSumExp"] =
            ((x, y) => LogSumExp(x, x * y, -y), (x, y) => Math.Log(Math.Exp(x) + Math.Exp(x * y) + Math.Exp(-y))),
            ["Choose"] = ((x, y) => Choose(x >= 5, Log(-x), x * y * Choose(y <= 5, y, Sqrt(-y))), (x, y) => x * y * y),
        };

    public static TheoryData<string> Names { get; } = [.. Cases.Keys];

    [Fact]
    public void Every_function_has_a_case() => Assert.Equal(
        typeof(Term).GetMethods(BindingFlags.Public | BindingFlags.Static).Where(method => !method.IsSpecialName)
            .Select(method => method.Name).Where(name => name != nameof(Computed)).Order(),
        Cases.Keys.Order());

    [Theory]
    [MemberData(nameof(Names))]
    public void A_function_of_the_parameters_or_of_the_row_too_has_the_right_derivatives(string name)
    {
        (Func<Term, Term, Term> formula, Func<double, double, double> plain) = Cases[name];

        // The row is (0, 0), so each way of adding it gives the same numbers by other code.
        Parameter[] parameters = [Parameter.Real("x"), Parameter.Real("y")];
        Written[] ways =
        [
            new((_, _, p) => formula(p["x"], p["y"]), parameters),
            new((angle, _, p) => formula(p["x"] + angle, p["y"]), parameters),
            new((angle, value, p) => formula(p["x"] + angle, p["y"] + value), parameters),
        ];
        var row = Observations.OnCircle([0], [0]);
        Gen.Select(Gen.Double[0.2, 3], Gen.Double[0.2, 3]).ForCases(12, point =>
        {
            double[] at = [point.Item1, point.Item2];
            (double value, double[] gradient, double[] hessian) = Differences(plain, at[0], at[1]);
            foreach (Written model in ways)
            {
                var found = model.Sum(row, at);
                double[] scores = new double[2];
                RowTerms.Of(model.Model, new Sample(row)).At(at).Scores(0, new double[1], scores);
                Assert.Equal(value, model.Model.At(at).LogDensity(0, 0), 1e-12 * (1 + Math.Abs(value)));
                Assert.Equal(value, found.Value, 1e-12 * (1 + Math.Abs(value)));
                Assert.Equal([.. gradient, .. gradient], [.. found.Gradient, .. scores],
                    (double a, double b) => Near(a, b, 1e-7));
                Assert.Equal(hessian, found.Hessian, (a, b) => Near(a, b, 1e-5));
            }
        });
    }

    // The expected values are from mpmath at 200 digits.
    [Theory]
    [InlineData("Log1P", 1e-18, 1e-18, 1.0, -1.0)]
    [InlineData("Log1P", 1e+150, 345.38776394910684, 1e-150, -1e-300)]
    [InlineData("Log1P", -0.999999999, -20.723265865228342, 1000000028.2819322, -1.0000000565638653e+18)]
    [InlineData("ExpM1", 1e-18, 1e-18, 1.0, 1.0)]
    [InlineData("ExpM1", -50, -1.0, 1.9287498479639178e-22, 1.9287498479639178e-22)]
    [InlineData("ExpM1", 600, 3.7730203009299397e+260, 3.7730203009299397e+260, 3.7730203009299397e+260)]
    [InlineData("LogCosh", 1e-09, 5e-19, 1e-09, 1.0)]
    [InlineData("LogCosh", -40, 39.30685281944005, -1.0, 7.219405551381661e-35)]
    [InlineData("LogCosh", 1000000.0, 999999.3068528194, 1.0, 0.0)]
    [InlineData("Tanh", 30, 1.0, 3.502604305078608e-26, -7.005208610157216e-26)]
    [InlineData("LogGamma", 1e-100, 230.25850929940458, -1e+100, 1e+200)]
    [InlineData("LogGamma", 0.3, 1.0957979948180756, -3.502524222200133, 12.245364546107732)]
    [InlineData("LogGamma", 14.9, 24.924132002217277, 2.6674289762160424, 0.06941658320709579)]
    [InlineData("LogGamma", 1000000000000.0, 26631021115915.652, 27.63102111592805, 1.0000000000005e-12)]
    [InlineData("LogBesselI0", 1e-09, 2.5e-19, 5e-10, 0.5)]
    [InlineData("LogBesselI0", -3, 1.585307621813421, -0.8099852939565045, 0.07392872558869344)]
    [InlineData("LogBesselI0", 19.9, 17.49214981862135, 0.9745414658579312, 0.0012969983657897298)]
    [InlineData("LogBesselI0", 20.1, 17.687083876788982, 0.9747982475982466, 0.0012709512257434315)]
    [InlineData("LogBesselI0", 10000000000.0, 9999999987.568136, 0.99999999995, 5.00000000025e-21)]
    [InlineData("LogBesselI0Scaled", 1e-09, -9.9999999975e-10, -0.9999999995, 0.5)]
    [InlineData("LogBesselI0Scaled", 19.9, -2.407850181378648, -0.0254585341420688, 0.0012969983657897298)]
    [InlineData("LogBesselI0Scaled", 20.1, -2.41291612321102, -0.02520175240175341, 0.0012709512257434315)]
    [InlineData("LogBesselI0Scaled", 1000000000000.0, -14.734449091168822, -5.00000000000125e-13, 5.0000000000025e-25)]
    [InlineData("NormalCdf", -30, 4.906713927148187e-198, 1.4736461348785476e-196, 4.420938404635642e-195)]
    [InlineData("NormalCdf", 7, 0.9999999999987201, 9.134720408364594e-12, -6.394304285855215e-11)]
    [InlineData("LogNormalCdf", -100000.0, -5000000012.431864, 100000.00001, -0.9999999999)]
    [InlineData("LogNormalCdf", -40, -804.6084420137538, 40.02496884720726, -0.9993773316214086)]
    [InlineData("LogNormalCdf", -4.1, -10.787431773744634, 4.321027583581156, -0.9550662853864653)]
    [InlineData("LogNormalCdf", -3.9, -9.942304391691357, 4.130365320908112, -0.9514929326187352)]
    [InlineData("LogNormalCdf", 12, -1.776482112077679e-33, 2.1463837356630605e-32, -2.5756604827956722e-31)]
    [InlineData("Versine", 1e-09, 5e-19, 1e-09, 1.0)]
    public void A_function_keeps_its_digits_at_extremes(string name, double x, double value, double slope, double bend)
    {
        Term Apply(Term argument) => (Term)typeof(Term).GetMethod(name).Invoke(null, [argument]);
        AssertDigits([value, slope, bend], Apply, x, 1e-11);
    }

    // The expected values are from mpmath's quadrature at 40 digits. The derivatives are in the concentration.
    [Theory]
    [InlineData(-1, 0, 0.3408450569081047, -0.13392426670058188, -0.03617979505501206)]
    [InlineData(0.7, 2, 0.8109027971871798, 0.07213858163033822, -0.03291760356457591)]
    [InlineData(-3.1415, 1, 4.284810273775702e-06, -6.197506579628933e-06, 7.4457058011708185e-06)]
    [InlineData(-2.5, 30, 4.598601217384018e-25, -8.380648914412477e-25, 1.5277221110153951e-24)]
    [InlineData(-0.3, 399, 1.1997561710996817e-09, -5.5015189059211426e-11, 2.5261582916866245e-12)]
    [InlineData(-0.05, 401, 0.15845391904888523, -0.0003018975516735353, 7.539606402705356e-07)]
    [InlineData(-0.0004, 100000000.0, 3.1671246071077315e-05, -2.6766048398360216e-12, 2.2751140856447424e-19)]
    [InlineData(0.0001, 100000000.0, 0.8413447456652584, 1.2098536256203508e-09, -1.2098536266285622e-17)]
    public void The_von_Mises_distribution_function_keeps_its_digits(
        double offset, double kappa, double value, double slope, double bend)
    {
        AssertDigits([value, slope, bend], concentration => VonMisesCdf(offset, concentration), kappa, 1e-9);
        Assert.Equal(value - 2, VonMisesLaw.Cdf(offset - 2 * Math.Tau, kappa), 1e-11);
    }

    [Fact]
    public void Ordinary_code_gets_derivatives_without_leaving_the_bounds()
    {
        static double Plain(double[] at) =>
            at[1] >= 0 ? Math.Log(at[0]) * Math.Exp(at[1]) : throw new ArgumentException("outside");
        var model = new Written((_, _, p) => Computed(Plain, p["rate"], p["kappa"]), Parameter.Rate("rate"),
            Parameter.Between("kappa", 0, 50));
        Gen.Select(Gen.Double[-30, 30], Gen.Double[-2, 3]).ForCases(40, drawn =>
        {
            (double log, double kappa) = (drawn.Item1, Math.Max(drawn.Item2, 0));
            var found = model.Sum(Observations.OnCircle([0], [0]), Math.Exp(log), kappa);
            double power = Math.Exp(kappa), size = (1 + Math.Abs(log)) * power;
            Assert.Equal([power, log * power], found.Gradient, (a, b) => Math.Abs(a - b) < 1e-7 * size);
            Assert.Equal([0, power, power, log * power], found.Hessian, (a, b) =>
                Math.Abs(a - b) < (kappa < 0.01 ? 1e-3 : 1e-7) * size);
        });
    }

    private static void AssertDigits(double[] expected, Func<Term, Term> function, double x, double tolerance)
    {
        foreach (bool isOfRow in new[] { false, true })
        {
            var model = new Written((_, value, p) => function(isOfRow ? p["x"] * value : p["x"]), Parameter.Real("x"));
            var found = model.Sum(Observations.OnCircle([0], [1]), x);
            double[] actual = [found.Value, found.Gradient[0], found.Hessian[0]];
            Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) <= tolerance * Math.Abs(a));
        }
    }

    private static bool Near(double a, double b, double tolerance) => Math.Abs(a - b) < tolerance * (1 + Math.Abs(a));

    private static double VonMisesArc(double end, double kappa) =>
        GaussLegendreRule.Integrate(t => Math.Exp(kappa * Math.Cos(t)), -Math.PI, end, 128);

    private static double NormalArea(double z) =>
        GaussLegendreRule.Integrate(t => Math.Exp(-t * t / 2), -12, z, 64) / Math.Sqrt(Math.Tau);

    // Five-point differences, nested for the second derivatives.
    private static (double Value, double[] Gradient, double[] Hessian) Differences(
        Func<double, double, double> f, double x, double y)
    {
        const double Step = 2e-4;
        static double Slope(Func<double, double> g) =>
            (8 * (g(Step) - g(-Step)) - g(2 * Step) + g(-2 * Step)) / (12 * Step);
        double InX(double a, double b) => Slope(h => f(a + h, b));
        double InY(double a, double b) => Slope(h => f(a, b + h));
        double mixed = Slope(h => InX(x, y + h));
        return (f(x, y), [InX(x, y), InY(x, y)], [Slope(h => InX(x + h, y)), mixed, mixed, Slope(h => InY(x, y + h))]);
    }
}
