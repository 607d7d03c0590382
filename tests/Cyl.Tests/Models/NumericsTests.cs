using Cyl.Host.Inference;
using Cyl.Numerics;

namespace Cyl.Tests;

public class NumericsTests
{
    // From mpmath, on both sides of the switch between the two series.
    [Theory]
    [InlineData(1e-3, -0.000999750000015625, 0.0004999999375000104)]
    [InlineData(2.5, -1.309161328803972, 0.7649967475888099)]
    [InlineData(19.9, -2.407850181378648, 0.9745414658579312)]
    [InlineData(20.1, -2.41291612321102, 0.9747982475982466)]
    [InlineData(1e9, -11.28057145155288, 0.9999999995)]
    public void Bessel_functions_match_mpmath(double x, double logScaled, double ratio)
    {
        Assert.Equal(logScaled, Special.LogBesselI0Scaled(x), 1e-14);
        Assert.Equal(ratio, Special.BesselRatio(x), 1e-14 * ratio);
    }

    [Fact]
    public void Tiny_arguments_keep_their_digits()
    {
        Assert.Equal(1e-17, Special.Log1P(1e-17));
        Assert.Equal(1e-9 + 5e-19, Special.ExpM1(1e-9), 1e-24);
        Assert.Equal(5e-21, Special.LogCosh(1e-10), 1e-35);
        Assert.Equal(1000 - Math.Log(2), Special.LogCosh(-1000));
        Assert.Equal(Math.Log(2) - 1000, new Tilt(500).LogAt(0));
    }

    [Theory]
    [InlineData(Math.PI, -Math.PI)]
    [InlineData(-Math.PI, -Math.PI)]
    [InlineData(7, 7 - 2 * Math.PI)]
    public void Angles_wrap_into_a_half_open_turn(double angle, double expected) =>
        Assert.Equal(expected, Circle.Wrap(angle), 1e-15);

    [Fact]
    public void Cholesky_solves_a_definite_system_and_refuses_another()
    {
        double[] vector = [10, 8];
        Assert.True(Cholesky.TrySolve([4, 2, 2, 3], vector));
        Assert.Equal([1.75, 1.5], vector, (a, b) => Math.Abs(a - b) < 1e-14);
        Assert.False(Cholesky.TrySolve([1, 2, 2, 1], vector));
    }

    [Theory]
    [InlineData(3.841458820694124, 1, -1.301029995664)]
    [InlineData(900, 2, -195.43251685646)]
    [InlineData(1100, 6, -233.68069041427)]
    [InlineData(1500, 1, -327.40725604417)]
    [InlineData(1e5, 7, -21703.498224645)]
    public void Chi_square_tails_match_mpmath(double statistic, int df, double log10) =>
        Assert.Equal(log10, ChiSquare.LogTail(statistic, df) / Math.Log(10), 1e-9);

    [Fact]
    public void The_edge_mixture_has_its_tabled_five_percent_points()
    {
        Assert.Equal(0.05, Math.Exp(ChiSquare.LogEdgeTail(2.705543, 1)), 1e-6);
        Assert.Equal(0.05, Math.Exp(ChiSquare.LogEdgeTail(5.138381, 2)), 1e-6);
        Assert.Equal(1, Math.Exp(ChiSquare.LogEdgeTail(0, 1)), 1e-15);
    }
}
