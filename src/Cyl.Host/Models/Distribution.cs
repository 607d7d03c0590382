using Cyl.Host.Models;
using Cyl.Host.Models.Regimes;
using Cyl.Host.Models.Regression;
using Cyl.Host.Utilities;
using Cyl.Numerics;

namespace Cyl.Host;

/// <summary>A model at given parameters. Immutable, and safe to share between threads.</summary>
public sealed partial class Distribution
{
    private readonly ICylindricalDistribution? cylindrical;
    private readonly ISphericalDistribution? spherical;

    internal Distribution(Model model, double[] parameters, DesignRow? row = null)
    {
        (Model, Vector, Row) = (model, parameters, row ?? Design.AtMeans);
        double[] all = model.Restriction.Expand(parameters);
        if (model.Plugin is IConditionalModel<ICylindricalDistribution> onCircle)
            cylindrical = onCircle.At(all, Row);
        else if (model.Plugin is IConditionalModel<ISphericalDistribution> onSphere)
            spherical = onSphere.At(all, Row);
        else if (model.Plugin is ICylindricalModel plugin)
            cylindrical = plugin.At(all);
        else
            spherical = ((ISphericalModel)model.Plugin).At(all);
    }

    /// <summary>The model.</summary>
    public Model Model { get; }

    /// <summary>The parameters by name, in the model's order.</summary>
    public IReadOnlyDictionary<string, double> Parameters =>
        Model.Parameters.Zip(Vector).ToDictionary(pair => pair.First.Name, pair => pair.Second);

    /// <summary>
    /// The law of each component of a mixture, or of each state of a hidden Markov model. Any other model has none.
    /// </summary>
    public IReadOnlyList<Distribution> Components => Model.Plugin is RegimeModel regimes
        ? regimes.ComponentsOf(Unpacked!, Row)
        : [];

    /// <summary>
    /// The probability of a value of exactly 0, whose logarithm is the log-density there; 0 without such a mass.
    /// </summary>
    public double ZeroMass => (cylindrical as ZeroMassLaw)?.Zero ?? 0;

    /// <summary>The law of the rows that are not in a mass at zero.</summary>
    internal Distribution Continuous => (Model.Plugin, cylindrical) switch
    {
        (ZeroMassModel mass, _) => mass.Rest.At(Model.Restriction.Expand(Vector)[..^1]),
        (_, ZeroMassLaw law) => FixedMixture.Of(Model, law.Rest),
        _ => this,
    };

    /// <summary>The free parameters, in the model's order.</summary>
    internal double[] Vector { get; }

    /// <summary>The plugin's own object, which may have optional capabilities.</summary>
    /// <exception cref="InputException">The model is spherical.</exception>
    internal ICylindricalDistribution Cylindrical => cylindrical
        ?? throw new InputException($"{Model.Name} is a model on the sphere, and this needs one with a single angle.");

    /// <summary>The plugin's own object.</summary>
    /// <exception cref="InputException">The model is cylindrical.</exception>
    internal ISphericalDistribution Spherical => spherical
        ?? throw new InputException($"{Model.Name} is a model with a single angle, and this needs one on the sphere.");

    /// <summary>The log-density per radian and per unit of the value; negative infinity outside the support.</summary>
    public double LogDensity(double angle, double value) =>
        Covers(value) ? Cylindrical.LogDensity(angle, value) : double.NegativeInfinity;

    /// <summary>The log-density of a spherical model, per unit of surface area and per unit of the value.</summary>
    /// <param name="direction">A unit vector.</param>
    /// <param name="value">The value.</param>
    public double LogDensity(ReadOnlySpan<double> direction, double value) =>
        direction.Length != (Model.SphereDimension ?? direction.Length)
            ? throw new InputException(
                $"{Model.Name} needs directions with {Model.SphereDimension} coordinates here, not {direction.Length}.")
            : Covers(value) ? Spherical.LogDensity(direction, value) : double.NegativeInfinity;

    /// <summary>The log-density of each row.</summary>
    public double[] LogDensities(Observations data)
    {
        var result = new double[data.Count];
        LogDensities(data, 0, result);
        return result;
    }

    /// <summary>
    /// Draws with angles in [−π, π): independent, or one track of a hidden Markov model. The same seed gives the same
    /// rows.
    /// </summary>
    /// <exception cref="InputException">A draw is not a finite number inside the model's support.</exception>
    public Observations Simulate(int count, long seed = 1) =>
        Sampler(_ => this, RandomStream.Simulation.Open(seed))(count);

    /// <summary>Independent draws from the caller's own stream.</summary>
    /// <exception cref="InputException">A draw is not a finite number inside the model's support.</exception>
    internal Observations Simulate(int count, Random random) => Simulate(count, _ => this, random);

    /// <summary>One draw from each of so many laws of this model's geometry, which are asked for in order.</summary>
    /// <exception cref="InputException">A draw is not a finite number inside the model's support.</exception>
    internal Observations Simulate(int count, Func<int, Distribution> lawAt, Random random)
    {
        var values = new double[count];
        double[][] columns = [.. Enumerable.Range(0, Model.SphereDimension ?? 1).Select(_ => new double[count])];
        var direction = new double[columns.Length];
        for (int row = 0; row < count; row++)
        {
            if (cylindrical is null)
            {
                values[row] = lawAt(row).Spherical.Sample(random, direction);
            }
            else
            {
                (direction[0], values[row]) = lawAt(row).Cylindrical.Sample(random);
                direction[0] = Circle.Wrap(direction[0]);
            }
            for (int axis = 0; axis < columns.Length; axis++)
                columns[axis][row] = direction[axis];
            if (!double.IsFinite(values[row]) || !Covers(values[row]) || !Array.TrueForAll(direction, double.IsFinite))
            {
                throw new InputException(
                    Text.Invariant($"{Model.Name} drew the value {values[row]} at {direction[0]}: ")
                        + "its sampler is wrong, or these parameters are beyond floating point.");
            }
        }
        return cylindrical is null ? Observations.Own(columns, values) : Observations.Own(columns[0], values);
    }

    internal void LogDensities(Observations data, int start, Span<double> result)
    {
        ReadOnlySpan<double> angles = data.Angles, values = data.Values;
        Span<double> direction = stackalloc double[data.Dimension];
        bool isSpherical = data.IsSpherical;
        for (int i = 0, row = start; i < result.Length; i++, row++)
        {
            for (int axis = 0; isSpherical && axis < direction.Length; axis++)
                direction[axis] = data.Component(axis)[row];
            result[i] = isSpherical ? LogDensity(direction, values[row]) : LogDensity(angles[row], values[row]);
        }
    }

    /// <summary>The weighted sum of the log-densities.</summary>
    internal double LogLikelihood(Observations data)
    {
        Span<double> total = stackalloc double[1];
        data.Sum(total, (start, count, sums) =>
        {
            Span<double> terms = stackalloc double[Math.Min(count, 256)];
            for (int from = start; from < start + count; from += terms.Length)
            {
                terms = terms[..Math.Min(terms.Length, start + count - from)];
                LogDensities(data, from, terms);
                double sum = 0;
                for (int i = 0; i < terms.Length; i++)
                    sum += data.Weight(from + i) * terms[i];
                sums[0] += sum;
            }
        });
        return total[0];
    }

    private bool Covers(double value) =>
        value > 0 || Model.Support == Support.Real || (value == 0 && cylindrical is ZeroMassLaw);
}
