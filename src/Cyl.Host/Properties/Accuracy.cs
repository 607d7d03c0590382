using Cyl.Host.Properties.Quadrature;
using Cyl.Host.Utilities;

namespace Cyl.Host.Properties;

/// <summary>Judges the error of each figure, and keeps one warning for each kind that falls short.</summary>
internal sealed class Accuracy(string model)
{
    /// <summary>The estimated relative error that passes without a word.</summary>
    public const double Promised = 1e-6;

    // A figure with fewer than two sure digits is withheld.
    private const double Useless = 1e-2;

    private readonly OrderedDictionary<string, (double Error, string Warning)> worst = [];

    public IReadOnlyList<string> Warnings => [.. worst.Values.Select(entry => entry.Warning)];

    /// <summary>The figure, or NaN if it is not worth reporting.</summary>
    /// <param name="what">Its name in a sentence, such as "the mean".</param>
    /// <param name="value">The figure.</param>
    /// <param name="error">Its estimated relative error.</param>
    public double Vouch(string what, double value, double error = 0)
    {
        if (double.IsInfinity(value))
            Keep(what, double.MaxValue, $"{what} is too large for floating point.");
        else if (double.IsNaN(value) || !(error < Useless))
            Keep(what, double.MaxValue,
                $"{what} could not be computed: the density is zero, undefined or beyond floating point there.");
        else if (error > Promised)
            Keep(what, error,
                Text.Invariant($"{what} could be computed to only about {Math.Floor(-Math.Log10(error))} digits."));
        return error < Useless && double.IsFinite(value) ? value : double.NaN;
    }

    public double? Vouch(string what, Approximation figure) =>
        figure.Value is double value ? Vouch(what, value, figure.Error) : null;

    /// <summary>Warns if a table that should hold the whole distribution does not have a mass of 1.</summary>
    public DensityTable Whole(DensityTable table)
    {
        if (!(Math.Abs(table.LogMass) <= Promised + table.Error))
        {
            string found = Text.Invariant($"{Math.Exp(table.LogMass):G7}");
            Keep("mass", Math.Abs(table.LogMass),
                $"its density seems to integrate to {found}, not 1. Either the model's constant is wrong or the "
                    + "integration missed some mass, so do not rely on these figures.");
        }
        return table;
    }

    private void Keep(string what, double error, string warning)
    {
        if (!worst.TryGetValue(what, out (double Error, string) known) || error > known.Error)
            worst[what] = (error, $"{model}: {warning}");
    }
}
