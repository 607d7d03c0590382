using Cyl.Host.Batches.Studies;
using Cyl.Host.Fitting;
using Cyl.Host.Likelihoods;
using Cyl.Host.Samples;
using Cyl.Numerics;
using Cyl.Tests.Batches;

namespace Cyl.Tests.RegimeModels;

public sealed class RegimeWorkflowTests : JobFixture
{
    private static readonly Observations Track = Chains.Walker.Simulate(100, seed: 3);

    private static readonly ModelComparer OneModel =
        new(new ModelCatalog([Fixtures.Catalog.Find("GammaVonMises").Loaded], []));

    [Theory]
    [InlineData("WeiSSVM:mix", "A mixture is written WeiSSVM:mix2")]
    [InlineData("WeiSSVM:hmm13", "from 1 to 12")]
    [InlineData("WeiSSVM:mix4-2", "from the smaller number")]
    [InlineData("WeiSSVN:mix2", "WeiSSVM")]
    [InlineData("WeiSSVMMixture2:hmm2", "is a mixture already")]
    public void A_wrong_name_is_explained(string name, string expected) =>
        Assert.Contains(expected, Assert.Throws<InputException>(() => Chains.Compare(Track, name)).Message);

    [Fact]
    public void Counts_of_repeated_rows_cannot_form_a_chain_and_mix_as_their_rows_do()
    {
        double[] counts = [.. Enumerable.Range(0, Track.Count).Select(row => 1.0 + row % 2)];
        var counted = Observations.OnCircle(Track.Angles, Track.Values, counts);

        ComparisonResult result = Chains.Compare(counted, "GammaVonMises:hmm2", "GammaVonMises:mix2");

        Assert.True(result.Row("GammaVonMises:hmm2") is { Status: FitStatus.NotApplicable, CauseCode: "noOrder" });
        Assert.Equal(Chains.Fit("GammaVonMises:mix2", new Sample(counted).Spread(int.MaxValue)).LogLikelihood,
            result.Best.LogLikelihood.Value, 1e-6);
    }

    [Fact]
    public void On_a_series_only_a_chain_keeps_its_bootstrap_and_resampling_keeps_its_advantage()
    {
        var options =
            new ComparisonOptions { Models = ["GammaVonMises:mix1-2", "GammaVonMises:hmm2"], Bootstrap = 4, Folds = 3 };

        ComparisonResult result = Fixtures.Comparer.Compare(new DataSet(Track), options);

        ModelResult chain = result.Row("GammaVonMises:hmm2"), mixture = result.Row("GammaVonMises:mix2");
        Assert.Equal([null, 0.2], result.Tests.Select(test => test.BootstrapPValue));
        Assert.NotNull(chain.GoodnessOfFit.BootstrapPValue);
        Assert.Null(mixture.GoodnessOfFit);
        Assert.Equal((1, 0), (chain.WinShare, result.Resampling.Failed));
        Assert.True(mixture.CrossValidation.Difference < (mixture.LogLikelihood - chain.LogLikelihood) / 2,
            "The folds must keep the order.");
    }

    [Fact]
    public void Simulated_rows_keep_the_tracks_and_gaps_and_forget_their_state_across_tracks()
    {
        const int Count = 4000;
        var order = new RowOrder.Builder();
        for (int row = 0; row < Count; row++)
            order.Add(row / 2, row % 2);
        var problem = Problem.Of(Chains.Walker.Model, new Sample(Chains.Walker.Simulate(Count), order.Finish()));

        Sample drawn = problem.Simulate(Chains.Walker, new Random(1));

        double[] values = [.. drawn.Points.Values.ToArray().Select(value => value - 1.2)];
        double Covariance(int first) =>
            Enumerable.Range(0, Count / 2 - 1).Average(i => values[2 * i + first] * values[2 * i + first + 1]);
        Assert.Same(problem.Sample.Order, drawn.Order);
        Assert.Equal(0.7 * 2 / 9 * 2.7 * 2.7, Covariance(0), 0.25);
        Assert.Equal(0, Covariance(1), 0.2);
    }

    [Fact]
    public void The_search_finds_the_chain_of_a_series_and_says_what_it_tried()
    {
        var stages = new List<string>();

        ComparisonResult result = OneModel.Compare(new DataSet(Track),
            new ComparisonOptions { Models = ["auto"], RankBy = Criterion.Clbic }, new Recorder(stages));

        Assert.Equal("GammaVonMises:hmm2", result.Best.Name);
        Assert.Contains("GammaVonMises:hmm2-3", result.NoteDetails.Single(note => note.Code == "modelsTried").Text);
        Assert.Contains(stages, stage => stage.Contains(":hmm3", StringComparison.Ordinal));
        Assert.Equal(
            Chains.Fit("GammaVonMises:hmm2", new Sample(Track)).LogLikelihood, result.Best.LogLikelihood.Value, 1e-8);
    }

    [Fact]
    public void A_batch_searches_each_file_and_tries_no_chain_on_independent_rows()
    {
        Scratch.Write("data/one.csv", Chains.Csv(Fixtures.At("GammaVonMises", 2, 1, 0, 1).Simulate(80)));
        Scratch.Write(
            "data/two.csv", Chains.Csv(Fixtures.At("GammaVonMises:mix2", 4, 4, -1, 5, 4, 1, 2, 5, 0.6).Simulate(80)));
        var options = new BatchOptions { Comparison = new() { Models = ["auto"], RankBy = Criterion.Bic } };

        BatchSummary summary = new Batch(OneModel, [At("data")], At("out"), options).Run();

        Assert.Equal(["GammaVonMises", "GammaVonMises:mix2"],
            Table("out/ranking.csv").Where(row => row["rank"] == "1").Select(row => row["model"]));
        Assert.DoesNotContain(summary.Models, model => model.Name.Contains("hmm", StringComparison.Ordinal));
        Assert.All(summary.Bands, band => Assert.Equal(summary.Models.Count, band.Cells.Count));
    }

    [Fact]
    public void The_note_on_a_bad_fit_names_the_search() => Assert.Contains("--auto",
        Chains.Compare(Chains.TwoWinds.Simulate(400), "GammaVonMises").NoteDetails
            .Single(note => note.Code == "badFit").Text);

    [Fact]
    public void A_chain_is_true_only_of_chains_and_its_moves_are_regular_parameters()
    {
        var finder = new TruthFinder(Chains.Walker, null, Fixtures.Catalog, new FitSettings(1, null, default));
        IReadOnlyList<TrueParameter> In(string name) =>
            finder.In(Fixtures.Catalog.Find(name), Fixtures.Catalog.Find(name));

        Assert.Equal(Chains.Walker.Vector, In("GammaVonMises:hmm2").Select(parameter => parameter.Value));
        Assert.All(In("GammaVonMises:hmm2"), parameter => Assert.Equal(ParameterCase.Regular, parameter.Case));
        Assert.NotNull(In("GammaVonMises:hmm3"));
        Assert.Null(In("GammaVonMises:mix2"));
    }

    [Fact]
    public void A_named_mixture_keeps_its_place_and_needs_its_component()
    {
        ModelCatalog catalog = ModelCatalog.Of(new Pair(), new Kinked()).With(new DensityOnly("WeiSSVM"));

        Assert.Equal(["Pair", "Kinked", "Bare"], catalog.Models.Select(model => model.Name));
        Assert.Equal(["centre1", "scale1", "centre2", "scale2", "weight1"],
            catalog.Find("Pair").Parameters.Select(parameter => parameter.Name));
        Assert.Equal("Kinked", catalog.Nestings.Single().Smaller.Name);
        Assert.Contains("its component Kinked", ModelCatalog.Of(new Pair()).Problems.Single().Cause);
    }

    [Fact]
    public void A_formula_that_strays_from_its_density_wins_no_rank_through_a_chain()
    {
        var comparer = new ModelComparer(ModelCatalog.Of(new Flattering()));

        ComparisonResult result =
            comparer.Compare(new DataSet(Track), new ComparisonOptions { Models = ["Flattering:hmm2"] });

        Assert.Equal("wrongLikelihood", result.Models[0].CauseCode);
    }

    private sealed class Flattering : ICylindricalModel, IFormula
    {
        private readonly IModel honest = Fixtures.Catalog.Find("GammaVonMises").Plugin;

        public string Name => "Flattering";

        public Support Support => honest.Support;

        public IReadOnlyList<Parameter> Parameters => honest.Parameters;

        public IReadOnlyList<Submodel> Submodels => [];

        public Term LogDensity(Term angle, Term value, ByName<Term> p) =>
            ((IFormula)honest).LogDensity(angle, value, p) + 0.1;

        public ICylindricalDistribution At(ReadOnlySpan<double> parameters) =>
            new DensityOnly(honest.Name).At(parameters);
    }

    private sealed class Pair : IMixture
    {
        public string Name => "Pair";

        public string Component => "Kinked";

        public int Count => 2;
    }

    private sealed class Recorder(List<string> stages) : IProgress<WorkProgress>
    {
        public void Report(WorkProgress value)
        {
            lock (stages)
                stages.Add(value.Stage);
        }
    }
}
