using System.Numerics;
using Cyl.Host.Models.Regression;

namespace Cyl.Host.Inference.Regression;

/// <summary>Computes the <see cref="FittedMeans"/> of one fit. For one thread.</summary>
internal sealed class MeanFunction(Distribution fitted, ModelResult? row)
{
    // The figures of the whole law, and those of a state before its transitions.
    private const int OfWhole = 2, OfState = 3;

    // Most differences and most covariates leave a component's own parameters alone, and its means may need integrals.
    private const int MaxRemembered = 4096;

    private readonly Dictionary<double[], (double Mean, Complex Resultant)> known = new(
        EqualityComparer<double[]>.Create(
            (first, second) => first.AsSpan().SequenceEqual(second), vector => vector.Sum().GetHashCode()));

    private readonly DeltaMethod delta = new(row, [.. fitted.Parameters.Keys]);

    public static IntervalScale ScaleOfValues(Model model) =>
        model.Support == Support.Positive ? IntervalScale.Log : IntervalScale.Linear;

    public FittedMeans At(Distribution law)
    {
        ParameterResult?[] found = delta.Of(law.Vector, parameters => Figures(law.With(parameters)));
        int count = law.Regimes?.Count ?? 0;
        FittedState State(ParameterResult?[] own) =>
            new(own[0], own[1], own[2], own.Length > OfState ? own[OfState..] : null);
        return new FittedMeans
        {
            Mean = found[0],
            MeanDirection = found[1],
            States = count == 0 ? [] : [.. found[OfWhole..].Chunk((found.Length - OfWhole) / count).Select(State)],
        };
    }

    private Derived[] Figures(Distribution law)
    {
        if (law.Regimes is not { } regimes)
            return Figures(MeansOf(law));

        (double Mean, Complex Resultant) whole = default;
        List<Derived> states = [];
        foreach ((int k, Distribution component) in law.Components.Index())
        {
            double share = regimes.Shares?[k] ?? double.NaN;
            (double Mean, Complex Resultant) own = MeansOf(component);
            whole = share == 0 ? whole : (whole.Mean + share * own.Mean, whole.Resultant + share * own.Resultant);
            states.AddRange([new(share, IntervalScale.Logit), .. Figures(own)]);
            states.AddRange(
                (regimes.Chain?.From(k).ToArray() ?? []).Select(next => new Derived(next, IntervalScale.Logit)));
        }

        return [.. Figures(whole), .. states];
    }

    private Derived[] Figures((double Mean, Complex Resultant) means) =>
    [
        new(means.Mean, ScaleOfValues(fitted.Model)),
        new(AngleLaw.DirectionOf(means.Resultant.Real, means.Resultant.Imaginary) ?? double.NaN, IntervalScale.Angle),
    ];

    /// <summary>The mean value and the mean resultant of a law without components; NaN where there is none.</summary>
    public (double Mean, Complex Resultant) MeansOf(Distribution single)
    {
        if (single.Model.SphereDimension is not null)
            return (double.NaN, Complex.NaN);

        (Distribution law, RowMove move) = single.Base;
        if (!known.TryGetValue(law.Vector, out (double Mean, Complex Resultant) means))
        {
            if (known.Count == MaxRemembered)
                known.Clear();
            known[law.Vector] = means = Integrated(law);
        }

        return (means.Mean * Math.Exp(move.LogScale), means.Resultant * Complex.FromPolarCoordinates(1, move.Turn));
    }

    private static (double Mean, Complex Resultant) Integrated(Distribution law)
    {
        var properties = new DistributionProperties(law);
        Complex resultant = Complex.FromPolarCoordinates(
            (1 - law.ZeroMass) * properties.Angle.MeanResultantLength, properties.Angle.MeanDirection ?? 0);
        return (properties.Moment(1, 0).Cos ?? double.NaN, resultant);
    }
}
