using Cyl.Host.Properties.Quadrature;
using Cyl.Host.Utilities;
using Cyl.Reports;

namespace Cyl.Tests;

/// <summary>Fits that are easily misread, and integrations that could go on for minutes.</summary>
public class MisleadingWordsTests
{
    // Its shape runs from 1e-5 to 1e22 around the circle.
    private static Distribution Extreme => Fixtures.At(
        "HarmonicWeibull", -1, 12, -2, 30, 0.7, 9e8, 7, -5.8, 26.6, -6.8, -3.6, -1, 3.2, -1.1, -0.4);

    [Fact]
    public void A_double_integral_ends_within_its_budget_and_reports_its_error()
    {
        var integrator = Integrator.Of(Extreme);
        Assert.InRange(integrator.Axes.Evaluations, 1, 4_000_000);
        Assert.True(Math.Abs(integrator.Angle.LogMass) < 1e-6 || integrator.Angle.Error > 1e-6);
    }

    [Fact]
    public void An_integration_obeys_a_cancellation() => Assert.ThrowsAny<OperationCanceledException>(() =>
        Watchdog.Run(_ => Integrator.Of(Extreme), limit: null, new CancellationToken(canceled: true)));

    [Fact]
    public void A_parameter_that_the_rows_leave_open_is_called_not_determined()
    {
        Observations rows = Fixtures.At("WeibullVonMises", 2, 1, 1, 4).Simulate(60, seed: 2);
        ComparisonResult result = Compare(rows, "HarmonicWeibull,WeibullVonMises");
        Assert.Equal("HarmonicWeibull", Assert.Single(result.NoteDetails, note => note.Code == "notDetermined").Model);
    }

    [Fact]
    public void The_symmetric_model_says_what_its_parameters_are_and_shares_its_verdict()
    {
        Observations rows = Fixtures.At("GammaVonMises", 6, 1, 1, 1).Simulate(150, seed: 1);
        ComparisonResult result = Compare(rows, "GammaVonMises,SymmetricWeiSSVM,WeiSSVM", lambda: 0);
        Assert.Contains(
            "1/alpha, 1/beta and tanh kappa", result.ToTables().Split("\nNotes")[0].ReplaceLineEndings(" "));
        ModelResult symmetric = result.Row("SymmetricWeiSSVM"), plain = result.Row("WeiSSVM");
        Assert.Equal(1 / plain.Parameters["alpha"].Estimate, symmetric.Parameters["alpha"].Estimate, 4);
        Assert.Equal(Math.Tanh(plain.Parameters["kappa"].Estimate), symmetric.Parameters["kappa"].Estimate, 4);
        Assert.Equal(plain.VersusBest.IsDistinguishable, symmetric.VersusBest.IsDistinguishable);
    }

    [Fact]
    public void A_state_that_is_held_out_of_reach_is_the_cause()
    {
        var data = new DataSet(Fixtures.At("WeiSSVM", 2, 1, 1, 1, 0).Simulate(200, seed: 1));
        ComparisonResult result = Fixtures.Comparer.Compare(
            data, new() { Models = ["WeiSSVM:hmm2"], Fixed = [new("WeiSSVM:hmm2", "move1to2", 0)] });
        Assert.Equal("emptyState", result.Models[0].CauseCode);
        Assert.Contains("a state cannot be reached", result.Models[0].Cause);
    }

    private static ComparisonResult Compare(Observations rows, string models, double? lambda = null) =>
        Fixtures.Comparer.Compare(new DataSet(rows), new()
        {
            Models = models.Split(','),
            Fixed = lambda is double held ? [new("WeiSSVM", "lambda", held)] : [],
        });
}
