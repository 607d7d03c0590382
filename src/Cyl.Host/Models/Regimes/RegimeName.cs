using System.Globalization;

namespace Cyl.Host;

/// <summary>A name such as NAME:mix3 or NAME:hmm2-5, taken apart.</summary>
/// <param name="Component">The model's name before the colon.</param>
/// <param name="IsChain">Whether it says hmm.</param>
/// <param name="Fewest">The number of components, or the start of their range.</param>
/// <param name="Most">The end of the range.</param>
internal sealed record RegimeName(string Component, bool IsChain, int Fewest, int Most)
{
    private const string Mixture = "mix", Chain = "hmm";

    public static string Of(string component, bool isChain, int count) =>
        Text.Invariant($"{component}:{(isChain ? Chain : Mixture)}{count}");

    /// <summary>Null for a name without a colon.</summary>
    /// <exception cref="InputException">What follows the colon is not of this form.</exception>
    public static RegimeName? Parse(string name)
    {
        if (name.Split(':', 2, StringSplitOptions.TrimEntries) is not [string component, string suffix])
            return null;
        bool isChain = suffix.StartsWith(Chain, StringComparison.OrdinalIgnoreCase);
        string[] ends =
            isChain || suffix.StartsWith(Mixture, StringComparison.OrdinalIgnoreCase) ? suffix[Chain.Length..].Split('-') : [""];
        if (ends.Length > 2 || Number(ends[0]) is not int fewest || Number(ends[^1]) is not int most)
        {
            throw new InputException($"'{name}' names no model. A mixture is written {component}:mix2, a hidden Markov model "
                + $"{component}:hmm2, and a range of either {component}:mix2-5.");
        }
        if (fewest < 1 || most > ModelDeclaration.MostComponents)
        {
            throw new InputException(
                $"'{name}': the number of {(isChain ? "states" : "components")} must be from 1 to {ModelDeclaration.MostComponents}.");
        }
        return fewest <= most
            ? new RegimeName(component, isChain, fewest, most)
            : throw new InputException($"'{name}': a range runs from the smaller number to the larger.");
    }

    private static int? Number(string text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number : null;
}
