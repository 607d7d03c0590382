using Cyl.Host;
using Cyl.Reports.Tables;

namespace Cyl.Reports.Comparison;

/// <summary>How well a model describes the rows, as sentences.</summary>
internal static class AdequacyWords
{
    public static string Of(ComparisonResult result, ModelResult model)
    {
        List<string> sentences = [];
        if (model.Adequacy is { MeanError: double mean } adequacy)
        {
            string cube = adequacy.MeanCubeError is double error ? $"is {Error(error)}" : "is infinite or unknown";
            sentences.Add($"Its mean is {Error(mean)}, and its mean cube {cube}.");
        }
        if (model.Adequacy is { MisplacedShare: double share, MisplacedByChance: double chance })
        {
            sentences.Add($"It puts {Numbers.Fixed(100 * share, 0)}% of the rows in the wrong sector or class, where "
                + $"chance allows {Numbers.Fixed(100 * chance, 0)}%.");
        }
        else
        {
            sentences.Add(
                $"How well it fits is not measured{(result.Data.SphereDimension is null ? "" : " on the sphere")}.");
        }
        return string.Join(' ', sentences);
    }

    private static string Error(double share) => Math.Abs(share) switch
    {
        < 0.001 => "within 0.1%",
        > 9 => $"{Numbers.Significant(1 + share, 2)} times the sample's",
        double size => $"{Numbers.Fixed(100 * size, size < 0.1 ? 1 : 0)}% too {(share > 0 ? "high" : "low")}",
    };
}
