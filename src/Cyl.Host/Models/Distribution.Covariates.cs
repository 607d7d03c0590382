using Cyl.Host.Models.Regimes;
using Cyl.Host.Models.Regression;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Host;

// The laws that a distribution with covariates has, and the states of one with regimes.
public sealed partial class Distribution
{
    /// <summary>The covariates at which it is taken.</summary>
    internal DesignRow Row { get; }

    /// <summary>Its parameters taken apart; null unless it is a mixture or a chain.</summary>
    internal RegimeParameters? Unpacked =>
        field ??= (Model.Plugin as RegimeModel)?.Layout.Unpack(Model.Restriction.Expand(Vector));

    /// <summary>The same with the weights or transitions at its covariates.</summary>
    internal RegimeParameters? Regimes => field ??= (Model.Plugin as RegimeModel)?.Given(Unpacked!, Row);

    /// <summary>The plugin's own distribution behind any covariates, and how they then move its rows.</summary>
    internal (Distribution Law, RowMove Move) Base =>
        (Model.Plugin as RegressionModel)?.Given(Model.Restriction.Expand(Vector), Row) ?? (this, default);

    /// <summary>The law at some values of the model's covariates. Until then, it is at their means.</summary>
    /// <exception cref="InputException">A covariate is unknown, or has a value that the model cannot take.</exception>
    public Distribution Given(CovariateValues covariates)
    {
        Model.CheckGiven(covariates.Row);
        return Given(covariates.Row, 0);
    }

    /// <summary>
    /// One draw at each of some values of the covariates: independent, or one track of a hidden Markov model.
    /// </summary>
    /// <exception cref="InputException">A covariate is wrong, or a draw is outside the model's support.</exception>
    public Observations SimulateGiven(IReadOnlyList<CovariateValues> covariates, long seed = 1) =>
        Sampler(row => Given(covariates[(int)row]), RandomStream.Simulation.Open(seed))(covariates.Count);

    /// <summary>Whether both have the same model and parameters, and no covariates.</summary>
    internal bool IsSameAs(Distribution other) =>
        Model.Designs is null && Model == other.Model && Vector.AsSpan().SequenceEqual(other.Vector);

    /// <summary>The law at the same covariates with other parameters.</summary>
    internal Distribution With(double[] parameters) => new(Model, parameters, Row);

    /// <summary>The same parameters at other covariates.</summary>
    internal Distribution Given(DesignRow row) => Model.Designs is null ? this : new(Model, Vector, row);

    /// <summary>The law of one of some rows, which need covariates only if the model has any.</summary>
    internal Distribution Given(Covariates? rows, int row) =>
        Model.Designs is null ? this : new(Model, Vector, Design.RowOf(rows!, row));

    /// <summary>Each row's log-density at its own covariates, if it has any.</summary>
    internal double[] LogDensities(Observations points, Covariates? covariates)
    {
        if (Model.Designs is null || covariates is null)
            return LogDensities(points);
        var logs = new double[points.Count];
        for (int row = 0; row < logs.Length; row++)
            Given(covariates, row).LogDensities(points, row, logs.AsSpan(row, 1));
        return logs;
    }

    /// <summary>
    /// Each call of the function draws so many further rows: independent ones, or one track of a hidden Markov model.
    /// </summary>
    /// <param name="lawAt">This distribution at each row, counted over all calls.</param>
    /// <param name="random">The stream.</param>
    internal Func<int, Observations> Sampler(Func<long, Distribution> lawAt, Random random)
    {
        long drawn = 0;
        int state = -1;
        (Distribution? Law, IReadOnlyList<Distribution> States) last = (null, []);
        Distribution Next(int _)
        {
            Distribution law = lawAt(drawn++);
            if (law.Regimes is not { Chain: { } chain } regimes)
                return law;
            last = last.Law == law ? last : (law, law.Components);
            state = MixtureLaw.Pick(state < 0 ? regimes.Shares : chain.From(state), random);
            return last.States[state];
        }
        return count => Simulate(count, Next, random);
    }
}
