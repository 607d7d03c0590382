using Cyl.Host.Fitting;
using Cyl.Host.Fitting.Candidates;
using Cyl.Host.Fitting.Regimes;
using Cyl.Host.Goodness;
using Cyl.Host.Inference;
using Cyl.Host.Likelihoods;
using Cyl.Host.Notes;
using Cyl.Host.Samples;
using Cyl.Numerics;

namespace Cyl.Tests.RegimeModels;

public sealed class RegimeFitTests
{
    private static readonly Observations Track = Chains.Walker.Simulate(300, seed: 2);
    private static readonly Observations Winds = Chains.TwoWinds.Simulate(200, seed: 2);

    private static readonly Lazy<ComparisonResult> Ladder =
        new(() => Chains.Compare(Track, "GammaVonMises:mix1-2", "GammaVonMises:hmm2-3"));

    [Fact]
    public void A_chain_is_recovered_within_its_errors_with_the_commoner_state_first()
    {
        ModelResult row = Ladder.Value.Row("GammaVonMises:hmm2");

        Assert.Equal((FitStatus.Converged, 10), (row.Status, row.ParameterCount));
        Assert.All(Chains.Walker.Parameters, truth =>
        {
            ParameterResult found = row.Parameters[truth.Key];
            Assert.InRange(
                Math.IEEERemainder(found.Estimate - truth.Value, Math.Tau) / found.StandardError.Value, -3.5, 3.5);
        });

        // The chain is right, so the sandwich has next to nothing to add.
        Assert.InRange(row.EffectiveParameters.Value, 7, 14);
    }

    [Fact]
    public void Shares_and_dwell_times_follow_from_the_moves_and_so_do_their_errors()
    {
        ModelResult row = Ladder.Value.Row("GammaVonMises:hmm2");
        (ParameterResult leave, ParameterResult back) = (row.Parameters["move1to2"], row.Parameters["move2to1"]);
        (double a, double b, double both) = (leave.Estimate, back.Estimate, row.Covariance[8][9].Value);
        double variance = (b * b * row.Covariance[8][8].Value + a * a * row.Covariance[9][9].Value - 2 * a * b * both)
            / Math.Pow(a + b, 4);

        StateResult first = row.Regimes.States[0];

        Assert.Equal((RegimeKind.HiddenMarkov, "GammaVonMises"), (row.Regimes.Kind, row.Regimes.Component));
        Assert.Equal(row.Parameters["kappa2"], row.Regimes.States[1].Parameters["kappa"]);
        Assert.Equal(b / (a + b), first.Share.Estimate, 1e-12);
        Assert.Equal(Math.Sqrt(variance), first.Share.StandardError.Value, 1e-6);
        Assert.Equal(1 / a, first.MeanDwell.Estimate, 1e-10);
        Assert.Equal(leave.StandardError.Value / (a * a), first.MeanDwell.StandardError.Value, 1e-5);
        Assert.Equal(leave.Robust.StandardError.Value, first.Transitions[0].Robust.StandardError.Value, 1e-7);
    }

    [Fact]
    public void A_larger_model_never_scores_below_a_smaller_and_their_number_has_no_chi_square_test()
    {
        double[] heights =
            [.. Ladder.Value.Models.OrderBy(row => row.ParameterCount).Select(row => row.LogLikelihood.Value)];

        Assert.Equal(heights.Order(), heights);
        Assert.Equal([4, 9, 10, 18], Ladder.Value.Models.Select(row => row.ParameterCount).Order());
        Assert.Equal(
            3, Ladder.Value.Tests.Count(test => test is { Reference: TestReference.BootstrapOnly, PValue: null }));
    }

    [Fact]
    public void Only_a_state_that_the_rows_do_not_ask_for_is_called_weak() =>
        Assert.Equal(["GammaVonMises:hmm3"],
            Ladder.Value.NoteDetails.Where(note => note.Code == "weakComponent").Select(note => note.Model));

    [Fact]
    public void A_saved_chain_comes_back_and_the_tool_draws_along_it()
    {
        using var scratch = new Scratch();
        string saved = scratch.Write("fit.json", Ladder.Value.ToJson());
        Distribution fitted = ComparisonResult.Load(saved).Fitted(Fixtures.Catalog, "gammavonmises:HMM2");

        string drawn = Fixtures.RunCyl("simulate", "--from", saved, "--model", "GammaVonMises:hmm2", "-n", "50").Out;

        Assert.Equal(Ladder.Value.ToJson(), ComparisonResult.Load(saved).ToJson());
        Assert.Equal(Ladder.Value.Row("GammaVonMises:hmm2").LogLikelihood.Value,
            RowStates.Of(fitted, new DataSet(Track)).LogLikelihood, 1e-8);
        Assert.Equal(Chains.Csv(fitted.Simulate(50)), drawn);
    }

    [Fact]
    public void A_chain_has_the_moments_of_its_stationary_mixture_and_the_memory_of_its_moves()
    {
        double[] values = Chains.Walker.Simulate(20_000).Values.ToArray();
        double mean = 2 / 3.0 * 0.3 + 1 / 3.0 * 3, between = 2 / 9.0 * 2.7 * 2.7;

        Assert.Equal(mean, new DistributionProperties(Chains.Walker).Value.Mean.Value, 1e-7);
        Assert.Equal(0.7 * between, values.Zip(values[1..], (x, y) => (x - mean) * (y - mean)).Average(), 0.12);
    }

    [Fact]
    public void One_step_ahead_the_residuals_of_the_right_chain_are_uniform_and_without_memory()
    {
        var steps = new Rounding(Math.PI / 8, 0.25);
        Observations rows = Chains.Walker.Simulate(1500, seed: 5);
        foreach (DataSet data in (DataSet[])[new(rows), DataSet.Rounded(steps.Apply(rows), steps)])
        {
            RosenblattResiduals residuals = RowStates.Of(Chains.Walker, data).Residuals();
            double[] centred = [.. residuals.Value.Select(share => share - 0.5)];

            Assert.Empty(residuals.Warnings);
            Assert.True(UniformityStatistic.LogTailBound(UniformityStatistic.Of(residuals)) > Math.Log(0.005));
            Assert.InRange(12 * centred.Zip(centred[1..], (x, y) => x * y).Average(), -0.08, 0.08);
        }
    }

    [Fact]
    public void A_plugin_with_only_a_density_reaches_the_same_fit()
    {
        var sample = new Sample(Chains.Walker.Simulate(50, seed: 3));

        Fit fit = Chains.Fit("Bare:hmm2", sample, ModelCatalog.Of(new DensityOnly("JohnsonWehrly")));

        Assert.Equal(Chains.Fit("JohnsonWehrly:hmm2", sample).LogLikelihood, fit.LogLikelihood, 1e-5);
    }

    [Fact]
    public void A_component_with_a_kink_is_fitted_and_gets_no_standard_errors()
    {
        ModelCatalog catalog = ModelCatalog.Of(new Kinked());
        Observations rows = catalog.Find("Kinked:mix2").At([0, 1, 30, 1, 0.6]).Simulate(51);
        double[][] parts =
            [.. rows.Values.ToArray().Order().GroupBy(value => value > 15).Select(part => part.ToArray())];

        ComparisonResult result = new ModelComparer(catalog)
            .Compare(new DataSet(rows), new ComparisonOptions { Models = ["Kinked:mix2"] });

        // So far apart, each component has the median and the mean deviation of its own rows.
        double expected = parts.Sum(part => part.Length * (Math.Log(
            part.Length / 51.0 / (2 * Math.Tau * part.Average(value => Math.Abs(value - part[part.Length / 2]))))
            - 1));
        Assert.Equal(expected, result.Best.LogLikelihood.Value, 1e-3);
        Assert.Null(result.Best.Parameters["centre1"].StandardError);
        Assert.Contains(result.NoteDetails, note => note.Code == "notSmooth");
    }

    [Fact]
    public void A_submodel_in_every_component_is_nested_and_tested()
    {
        ComparisonResult result = Chains.Compare(Winds, "Independence:mix2", "WeiSSVM:mix2", "WeiSSVMMixture2");

        TestResult test = result.Tests.Single(test => test.Alternative == "WeiSSVM:mix2");
        Assert.Equal(("Independence:mix2", "kappa1 = 0, kappa2 = 0", 2), (test.Null, test.Hypothesis, test.Df));
        Assert.Equal(Math.Exp(-test.Statistic / 2), test.PValue.Value, 1e-12);
        Assert.Equal(result.Row("WeiSSVM:mix2").Parameters, result.Row("WeiSSVMMixture2").Parameters);
    }

    [Fact]
    public void A_held_parameter_goes_to_the_component_that_it_suits()
    {
        var options = new ComparisonOptions
        {
            Models = ["WeibullVonMises:mix2"],
            Fixed = [new("WeibullVonMises:mix2", "mu1", 2)],
        };

        ModelResult row = Fixtures.Comparer.Compare(new DataSet(Winds), options).Best;

        Assert.Equal(8, row.ParameterCount);
        Assert.True(row.Regimes.States[0].Parameters["mu"] is { Fixed: true, Estimate: 2 });
        Assert.Equal(0.35, row.Regimes.States[0].Share.Estimate, 0.06);
    }

    [Fact]
    public void A_transition_that_never_happens_is_an_edge_with_the_interval_of_a_count_of_zero()
    {
        // Three states far apart, which are only ever visited in turn.
        Distribution cycle = Fixtures.At(
            "GammaVonMises:hmm3", 60, 60, 0, 20, 60, 15, 2, 20, 60, 4, -2, 20, 0.1, 0, 0, 0.2, 0.4, 0);
        Observations rows = cycle.Simulate(500);
        int visits = rows.Values[..^1].ToArray().Count(value => value < 2);

        ParameterResult never = Chains.Compare(rows, "GammaVonMises:hmm3").Best.Regimes.States[0].Transitions[2];

        // The likelihood falls by 1.92 at (1 − p)^visits, but for what the first state adds.
        Assert.True(never is { Estimate: 0, AtBound: true, StandardError: null, Lower: 0 });
        Assert.Equal(1, never.Upper.Value / (1 - Math.Exp(-1.9207 / visits)), 0.03);
    }

    [Fact]
    public void Rounded_rows_with_calms_give_the_chain_back()
    {
        var steps = new Rounding(Math.PI / 4, 0.5);
        Sample sample = DataSet.Rounded(steps.Apply(Track), steps).Sample;

        Fit fit = Chains.Fit("GammaVonMises:hmm2", sample);

        Assert.InRange(fit.LogLikelihood - new RowStates(Chains.Walker, sample).LogLikelihood, 0, 15);
        Assert.Equal(0.1, fit.Parameters[8], 0.05);
    }

    [Fact]
    public void Eight_components_are_found_whatever_the_threads()
    {
        double[] parts =
            [.. Enumerable.Range(0, 8).SelectMany(k => (double[])[8, k % 2 == 0 ? 1 : 0.25, k * Math.Tau / 8 - 3, 15])];
        Distribution truth =
            Fixtures.At("WeibullVonMises:mix8", [.. parts, .. Enumerable.Range(0, 7).Select(k => 1.0 / (8 - k))]);
        Observations rows = truth.Simulate(240);

        Fit fit = Chains.Fit("WeibullVonMises:mix8", new Sample(rows, threads: 3));

        Assert.Equal(Chains.Fit("WeibullVonMises:mix8", new Sample(rows, threads: 1)).Parameters, fit.Parameters);
        Assert.InRange(fit.LogLikelihood - truth.LogLikelihood(rows), 0, 40);
        Assert.All(truth.Components, drawn => Assert.Single(fit.Distribution.Components, found =>
            Math.Abs(Circle.Wrap(found.Parameters["mu"] - drawn.Parameters["mu"])) < 0.2
            && Math.Abs(found.Parameters["beta"] / drawn.Parameters["beta"] - 1) < 0.1));
    }

    [Fact]
    public void On_the_sphere_a_chain_without_memory_is_its_mixture()
    {
        double[] parts = [4, 1, 0.6, 0.5, 2, 0.3, 1, 4, 0.1, 2.5, -2, 2, 0.3, -1];
        Distribution mixture = Fixtures.At("WeiSSFVML:mix2", [.. parts, 0.7]);
        Distribution chain = Fixtures.At("WeiSSFVML:hmm2", [.. parts, 0.3, 0.7]);
        Observations rows = chain.Simulate(40);

        Assert.Equal(mixture.LogDensities(rows).Sum(), RowStates.Of(chain, new DataSet(rows)).LogLikelihood, 1e-10);
    }

    [Fact]
    public void A_component_that_runs_off_leaves_a_limit_above_the_submodel()
    {
        // Values that are lognormal but for a heavier upper tail, which the GGSSVM nears only as gamma runs to 0. One
        // has no angle.
        var random = new Random(2);
        Observations near = Fixtures.At("WeiSSVM", 3, 20, 2, 1.5, 0).Simulate(50);
        double[] far = [.. Enumerable.Range(0, 50)
            .Select(_ => Math.Exp(1 + random.NextExponential() / 3 + random.NextNormal() / 4))];
        var rows = new WrittenRows([double.NaN, .. near.Angles[1..], .. far.Select(_ => random.NextNormal())],
            [.. near.Values, .. far], null, null);
        Sample sample = Recording.InCells(rows, null, new Rounding(0, 0), null, out _);
        Fit fit = Fixtures.ReportedFit("GGSSVM:mix2", sample);

        Assert.Equal((FitStatus.Limit, CauseCode.RunsOff), (fit.Status, fit.Cause.Code));
        Assert.True(fit.LogLikelihood > Chains.Fit("WeiSSVM:mix2", sample).LogLikelihood);
    }

    [Fact]
    public void A_stuck_sensor_gets_no_state_and_hides_no_sound_maximum()
    {
        int[] order = [.. Enumerable.Range(0, 300)];
        static bool IsStuck(int row) => row is >= 100 and < 160;
        var rows = Observations.OnCircle([.. order.Select(row => IsStuck(row) ? 1 : Track.Angles[row])],
            [.. order.Select(row => IsStuck(row) ? 4 : Track.Values[row])]);

        Fit fit = Chains.Fit("GammaVonMises:hmm2", new Sample(rows));

        Assert.Equal(FitStatus.Converged, fit.Status);
        Assert.True(fit.LogLikelihood > new RowStates(Chains.Walker, new Sample(rows)).LogLikelihood);
        // Each state spends most of its time on the sound rows, and the resting one is as it is without the fault.
        var states = new RowStates(fit.Distribution, new Sample(rows));
        double StuckShare(int state) =>
            order.Where(IsStuck).Sum(row => states.Chances(state)[row]) / states.Chances(state).Sum();
        Assert.All([StuckShare(0), StuckShare(1)], share => Assert.InRange(share, 0, 0.5));
        Distribution resting = fit.Distribution.Components.MinBy(state => new DistributionProperties(state).Value.Mean);
        Assert.Equal(0.3, new DistributionProperties(resting).Value.Mean.Value, 0.06);
    }

    [Fact]
    public void A_search_that_finds_no_second_component_ends_at_the_single_model()
    {
        // Each component needs six rows, and these 16 have no two groups of that size.
        Observations rows = Fixtures.At("JohnsonWehrly", 1, 0, 1).Simulate(16, seed: 1);

        ModelResult mixture = Chains.Compare(rows, "JohnsonWehrly:mix2").Best;

        Assert.Equal((FitStatus.Limit, "spareComponent"), (mixture.Status, mixture.CauseCode));
        Assert.Equal(Chains.Compare(rows, "JohnsonWehrly").Best.LogLikelihood.Value, mixture.LogLikelihood.Value, 1e-8);
        Assert.Equal(mixture.Parameters["kappa1"].Estimate, mixture.Parameters["kappa2"].Estimate);
    }

    [Fact]
    public void A_fit_with_a_spare_state_never_ranks_above_the_smaller_one()
    {
        var candidates =
            new CandidateModels(Fixtures.Catalog, null, new ComparisonOptions { Models = ["GammaVonMises:hmm2-3"] });
        Fit[] fits =
        [
            new(candidates.Models[0], FitStatus.Converged, [], -100),
            new(candidates.Models[1], FitStatus.Limit, [], -100, new Cause(CauseCode.SpareComponent, "")),
        ];
        ModelResult[] rows =
        [
            Ranking.Row(fits[0]) with { EffectiveParameters = 50 },
            Ranking.Row(fits[1]) with { EffectiveParameters = 30 },
        ];

        Assert.Equal(
            [50.0, 90], Ranking.ChargingSpares(rows, fits, candidates).Select(row => row.EffectiveParameters.Value));
    }

    [Fact]
    public void No_component_collapses_onto_the_exact_rows_among_cells()
    {
        // One row without an angle makes it a sample of cells, as the first step of any track does.
        Observations sound = Fixtures.At("WeibullVonMises", 2, 0.5, 1, 0.8).Simulate(200);
        Observations angles = Chains.TwoWinds.Simulate(30);
        var rows = new WrittenRows([double.NaN, .. sound.Angles[1..], .. angles.Angles],
            [.. sound.Values, .. Enumerable.Repeat(3.0, 30)], null, null);
        Sample sample = Recording.InCells(rows, null, new Rounding(0, 0), null, out _);
        var problem = Problem.Of(Fixtures.Catalog.Find("WeibullVonMises:mix2"), sample);

        Assert.Equal(
            CauseCode.Spike, DegenerateComponents.In(problem, [2, 0.5, 1, 0.8, 300, 1 / 3.0, 0, 0.5, 0.87])?.Code);
        Assert.All(
            Chains.Fit(problem.Model.Name, sample).Parameters, parameter => Assert.InRange(parameter, -100, 100));
    }
}
