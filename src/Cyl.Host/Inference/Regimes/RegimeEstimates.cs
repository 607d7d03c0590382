using Cyl.Host.Models.Regimes;

namespace Cyl.Host.Inference.Regimes;

/// <summary>
/// Arranges the estimates of a mixture or a chain state by state, and carries their errors over to its probabilities.
/// </summary>
internal sealed class RegimeEstimates
{
    // The probabilities are linear or nearly so in each parameter, so a short difference gives their derivatives to
    // many digits.
    private const double DifferenceStep = 1e-7;

    private readonly ModelResult row;
    private readonly Model declared;
    private readonly RegimeModel model;
    private readonly ParameterResult[] estimates;
    private readonly double[] values, probabilities;

    // For each parameter of the mixing, the derivatives of the probabilities.
    private readonly double[]?[] gradients;

    private RegimeEstimates(ModelResult row, Model declared, RegimeModel model)
    {
        (this.row, this.declared, this.model) = (row, declared, model);
        estimates = [.. declared.Parameters.Select(parameter => row.Parameters[parameter.Name])];
        values = Array.ConvertAll(estimates, estimate => estimate.Estimate);
        probabilities = Probabilities(values);
        gradients = new double[values.Length][];
        for (int i = FirstShare; i < EndOfShares; i++)
        {
            double step = values[i] < 0.5 ? DifferenceStep * values[i] : -DifferenceStep * (1 - values[i]);
            if (estimates[i] is { Fixed: false, AtBound: false })
                gradients[i] =
                    [.. Moved(i, values[i] + step).Zip(probabilities, (moved, here) => (moved - here) / step)];
        }
    }

    private int Count => model.Layout.Count;

    private int FirstShare => declared.Restriction.Sources[model.Layout.FirstShare];

    private int EndOfShares => FirstShare + model.Layout.ShareCount;

    /// <summary>The row with its regimes, if its model has any.</summary>
    /// <param name="row">With its estimates.</param>
    /// <param name="declared">The model before any parameter was held.</param>
    public static ModelResult AddTo(ModelResult row, Model declared)
    {
        if (declared.Plugin is not RegimeModel model)
            return row;
        var regimes = new RegimeEstimates(row, declared, model);
        return row with
        {
            Regimes = new RegimeResult
            {
                Kind = model.Layout.IsChain ? RegimeKind.HiddenMarkov : RegimeKind.Mixture,
                Component = model.Component.Name,
                States = [.. Enumerable.Range(0, model.Layout.Count).Select(regimes.State)],
            },
        };
    }

    // A stay has a geometric length.
    private static ParameterResult? Dwell(ParameterResult stay)
    {
        static double? Steps(double? probability) => probability < 1 ? 1 / (1 - probability) : null;
        return Steps(stay.Estimate) is not double mean ? null : stay with
        {
            Estimate = mean,
            StandardError = stay.StandardError * mean * mean,
            Lower = Steps(stay.Lower),
            Upper = Steps(stay.Upper),
            Robust = stay.Robust is { } robust
                ? new(robust.StandardError * mean * mean, Steps(robust.Lower), Steps(robust.Upper))
                : null,
        };
    }

    private StateResult State(int k)
    {
        ParameterResult[]? transitions = model.Layout.IsChain
            ? [.. Enumerable.Range((k + 1) * Count, Count).Select(Estimate)]
            : null;
        return new StateResult
        {
            Parameters = model.Component.Parameters.Where(own => !own.IsCoefficient).ToDictionary(
                own => own.Name, own => row.Parameters[model.NameIn(k, own.Name)]),
            Share = Estimate(k),
            Transitions = transitions,
            MeanDwell = transitions is null ? null : Dwell(transitions[k]),
        };
    }

    // The shares, and then a chain's matrix.
    private double[] Probabilities(double[] parameters)
    {
        RegimeParameters regimes = model.Layout.Unpack(declared.Restriction.Expand(parameters));
        return [.. regimes.Shares ?? Enumerable.Repeat(double.NaN, Count), .. regimes.Chain?.Matrix.Entries ?? []];
    }

    private double[] Moved(int i, double value)
    {
        double[] moved = [.. values];
        moved[i] = value;
        return Probabilities(moved);
    }

    private ParameterResult Estimate(int entry)
    {
        double probability = probabilities[entry];
        var result = new ParameterResult { Estimate = probability };
        if (probability is 0 or 1 || Array.TrueForAll(gradients, gradient => gradient is null || gradient[entry] == 0))
            return OnEdge(result, entry);
        var figure = new Derived(probability, IntervalScale.Logit);
        return new DeltaMethod(row, [.. declared.Parameters.Select(parameter => parameter.Name)])
            .Of(figure, Array.ConvertAll(gradients, gradient => gradient?[entry] / figure.Slope ?? 0));
    }

    // A probability that depends on no parameter with a standard error. Its interval follows from the profile intervals
    // of those on an edge.
    private ParameterResult OnEdge(ParameterResult result, int entry)
    {
        List<double> Extremes(Func<ParameterResult, double?[]> ends) =>
        [
            .. Enumerable.Range(FirstShare, values.Length - FirstShare).Where(i => estimates[i].AtBound)
                .SelectMany(i => ends(estimates[i]).OfType<double>().Select(end => Moved(i, end)[entry]))
                .Where(double.IsFinite),
        ];

        List<double> plain = Extremes(edge => [edge.Lower, edge.Upper]);
        List<double> robust = Extremes(edge => [edge.Robust?.Lower, edge.Robust?.Upper]);
        if (plain.TrueForAll(end => end == result.Estimate))
        {
            bool isHeld = Array.Exists(estimates[FirstShare..EndOfShares], estimate => estimate.Fixed);
            return result with { Fixed = isHeld, AtBound = !isHeld && result.Estimate is 0 or 1 };
        }
        return result with
        {
            AtBound = result.Estimate is 0 or 1,
            Lower = plain.Min(),
            Upper = plain.Max(),
            Interval = IntervalMethod.Profile,
            Robust = robust.Count > 0 ? new RobustEstimate(null, robust.Min(), robust.Max()) : null,
        };
    }
}
