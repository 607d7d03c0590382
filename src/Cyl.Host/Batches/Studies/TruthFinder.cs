using Cyl.Host.Fitting;
using Cyl.Host.Fitting.Local;
using Cyl.Host.Likelihoods;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;
using Cyl.Numerics;

namespace Cyl.Host.Batches.Studies;

/// <summary>
/// Finds the parameters at which a model has exactly the true density, however the truth was written. It follows the
/// declared nestings up and down, which gives exact values, and else solves for equal log-densities at a sample of
/// points.
/// </summary>
internal sealed class TruthFinder
{
    private const int PointCount = 256, SampleRows = 2048, MaxSteps = 100;
    private const double Tolerance = 1e-8;

    private readonly Distribution truth;
    private readonly ModelCatalog catalog;
    private readonly FitSettings settings;
    private readonly Sample sample, points;
    private readonly double[] expected;
    private readonly Dictionary<string, double[]> reached = [];

    public TruthFinder(Distribution truth, StudyCovariates? covariates, ModelCatalog catalog, FitSettings settings)
    {
        (this.truth, this.catalog, this.settings) = (truth, catalog, settings);
        Covariates? rows = covariates?.Spread(SampleRows);
        Func<int, Observations> draw =
            SeriesSimulation.Sampler(truth, correlation: 0, RandomStream.Simulation.Open(1), rows);
        sample = new Sample(settings.Guarded(truth.Model, _ => draw(SampleRows))).WithCovariates(rows);
        points = new Sample(sample.Points.Take([.. Enumerable.Range(0, PointCount)], null))
            .WithCovariates(covariates?.Spread(PointCount));
        (sample, points) = truth.Model.HasZeroMass ? (sample.WithZeros(), points.WithZeros()) : (sample, points);
        expected = settings.Guarded(truth.Model, _ => DensityMap.Terms(truth.Model, truth.Vector, points));
        Spread(truth.Model.Designs is null ? catalog.Find(truth.Model.Name) : truth.Model, truth.Vector);
    }

    /// <summary>
    /// The true value of each free parameter, as fits report it; null if the model does not contain the truth.
    /// </summary>
    /// <param name="declared">The model as the catalog has it.</param>
    /// <param name="model">The same, with its parameters held.</param>
    public IReadOnlyList<TrueParameter>? In(Model declared, Model model) => Try(model, cancellation =>
    {
        var problem = Problem.Of(model, sample);
        if (model.Support == Support.Positive && problem.Scale.LowestValue <= 0)
            return null;
        var densities = new DensityMap(new SearchSpace(problem), points, cancellation);
        double[]? vector = FromBelow(declared, []) is { } known
            ? model.Restriction.Reduce(declared.Restriction.Expand(known))
            : null;
        if (vector is null || !Agrees(model, vector))
            vector = Solve(densities, settings with { Cancellation = cancellation });
        return vector is null ? null : densities.Describe(densities.Space.Canonical(Folded(model, vector)));
    });

    // As fits are reported: amplitudes at least zero, and angles wrapped.
    private static double[] Folded(Model model, double[] vector)
    {
        double[] folded = [.. vector];
        foreach ((int index, Parameter amplitude) in model.Parameters.Index()
            .Where(entry => entry.Item.Phase is not null && folded[entry.Index] < 0))
        {
            int phase = model.Restriction.IndexOf(amplitude.Phase!);
            folded[phase] += model.Parameters[phase].Period!.Value / 2;
            foreach (int other in amplitude.Negates.Select(model.Restriction.IndexOf).Append(index))
                folded[other] = 0 - folded[other];
        }
        return [.. model.Parameters.Select((parameter, i) =>
            parameter.Period is double period ? Circle.Wrap(folded[i], period) : folded[i])];
    }

    // Mixtures and chains are built on demand, so no list has their nestings, and they are followed from above.
    private double[]? FromBelow(Model model, HashSet<string> seen)
    {
        if (reached.TryGetValue(model.Name, out double[]? known) || !seen.Add(model.Name))
            return known;
        if (model.Specification is { Plain: var plain })
            return FromBelow(plain, seen) is { } without ? model.ByNameFrom(plain, without) : null;
        if (model.Component is null)
            return null;
        foreach (NestedPair pair in catalog.NestingsInComponents(model).Concat(catalog.NestingsBelow(model)))
        {
            if (FromBelow(pair.Smaller, seen) is { } below)
                return pair.Embed(below);
        }
        return null;
    }

    private void Spread(Model model, double[] vector)
    {
        reached[model.Name] = vector;
        foreach (NestedPair pair in catalog.Nestings.Where(pair => pair.Smaller == model || pair.Larger == model))
        {
            Model next = pair.Smaller == model ? pair.Larger : pair.Smaller;
            double[]? Carry(CancellationToken _)
            {
                double Kept(Parameter parameter) =>
                    model.Restriction.IndexOf(parameter.Name) is var index and >= 0 ? vector[index] : double.NaN;
                double[] carried =
                    Folded(next, next == pair.Larger ? pair.Embed(vector) : [.. next.Parameters.Select(Kept)]);
                return Agrees(next, carried) ? carried : null;
            }

            if (!reached.ContainsKey(next.Name) && Try(next, Carry) is { } found)
                Spread(next, found);
        }
    }

    private bool Agrees(Model model, double[] vector) =>
        model.Parameters.Zip(vector).All(pair => pair.First.Allows(pair.Second))
        && DensityMap.Terms(model, vector, points).Zip(expected)
        .All(pair => Math.Abs(pair.First - pair.Second) <= Tolerance * (1 + Math.Abs(pair.Second)));

    // From the fit to a large sample, which lies near the truth if the model contains it.
    private double[]? Solve(DensityMap densities, FitSettings within)
    {
        Model model = densities.Space.Model;
        Fit fit = Optimizer.Maximize(Problem.Of(model, sample), [], within);
        if (!fit.IsRanked || fit.LogLikelihood < DensityMap.Terms(truth.Model, truth.Vector, sample).Sum() - 1)
            return null;
        double[] vector = densities.Match(fit.Parameters, expected, MaxSteps);
        if (!Agrees(model, vector))
            return null;

        // An edge or a zero must be met exactly, to be known for one.
        for (int i = 0; i < vector.Length; i++)
        {
            foreach (double round in (double[])[model.Parameters[i].Lower, model.Parameters[i].Upper, 0,
                Math.Round(vector[i], 6)])
            {
                double[] rounded = [.. vector[..i], round, .. vector[(i + 1)..]];
                if (Math.Abs(round - vector[i]) < 1e-4 && Agrees(model, rounded))
                {
                    vector = rounded;
                    break;
                }
            }
        }
        return vector;
    }

    // A plugin that throws here is met again, and counted, in the replicates. A time-out is different: the answer would
    // depend on the clock.
    private T? Try<T>(Model model, Func<CancellationToken, T?> work) where T : class
    {
        try
        {
            return settings.Guarded(model, work);
        }
        catch (TimeoutException error)
        {
            throw new InputException($"{model.Name} could not be compared with the truth: {error.Message}.", error);
        }
        catch (Exception error) when (settings.IsTrouble(error))
        {
            return null;
        }
    }
}
