using System.Globalization;
using Cyl.Host.Models.Regression;
using Cyl.Host.Plugins;
using Cyl.Host.Utilities;

namespace Cyl.Host.Models.Regimes;

/// <summary>A name such as NAME:mix3 or NAME:hmm2-5, taken apart.</summary>
/// <param name="Component">The model's name before the colon.</param>
/// <param name="IsChain">Whether it says hmm.</param>
/// <param name="Min">The number of components, or the start of their range.</param>
/// <param name="Max">The end of the range.</param>
internal sealed record RegimeName(string Component, bool IsChain, int Min, int Max)
{
    private const string Mixture = "mix", Chain = "hmm";

    public static string Of(string component, bool isChain, int count) =>
        Text.Invariant($"{component}:{(isChain ? Chain : Mixture)}{count}");

    /// <summary>Null for a name without a colon.</summary>
    /// <exception cref="InputException">What follows the colon is not of this form.</exception>
    public static RegimeName? Parse(string name)
    {
        if (ModelFormula.PlainName(name).Split(':', 2, StringSplitOptions.TrimEntries)
            is not [string component, string suffix])
            return null;
        bool isChain = suffix.StartsWith(Chain, StringComparison.OrdinalIgnoreCase);
        string[] ends = isChain || suffix.StartsWith(Mixture, StringComparison.OrdinalIgnoreCase)
            ? suffix[Chain.Length..].Split('-')
            : [""];
        if (ends.Length > 2 || Number(ends[0]) is not int min || Number(ends[^1]) is not int max)
        {
            throw new InputException($"'{name}' names no model. A mixture is written {component}:mix2, a hidden Markov "
                + $"model {component}:hmm2, and a range of either {component}:mix2-5.");
        }
        if (min < 1 || max > ModelDeclaration.MaxComponents)
        {
            throw new InputException($"'{name}': the number of {(isChain ? "states" : "components")} must be from 1 to "
                + $"{ModelDeclaration.MaxComponents}.");
        }
        return min <= max
            ? new RegimeName(component, isChain, min, max)
            : throw new InputException($"'{name}': a range runs from the smaller number to the larger.");
    }

    private static int? Number(string text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number : null;
}
