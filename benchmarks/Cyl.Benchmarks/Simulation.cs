namespace Cyl.Benchmarks;

/// <summary>What the seeded simulations share.</summary>
internal static class Simulation
{
    public static ModelCatalog Catalog { get; } = ModelCatalog.Load();

    public static ModelComparer Comparer { get; } = new(Catalog);

    public static string[] PaperModels { get; } = ["WeiSSVM", "GGSSVM", "JohnsonWehrly", "MardiaSutton", "KatoShimizu"];

    /// <summary>One result for each index, computed on every core.</summary>
    public static T[] Repeat<T>(int count, Func<int, T> work)
    {
        var results = new T[count];
        Parallel.For(0, count, new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount }, index =>
            results[index] = work(index));
        return results;
    }

    /// <summary>A share with its Monte Carlo standard error.</summary>
    public static string Share(int hits, int count)
    {
        double share = (double)hits / count;
        return $"{100 * share:F1}% ± {100 * Math.Sqrt(share * (1 - share) / count):F1}";
    }

    /// <summary>
    /// The distance from its nominal value that a share may lie by chance. At 3.5 standard errors, a right method fails
    /// one such check in 2,000.
    /// </summary>
    public static double MonteCarloMargin(double nominal, int samples) =>
        3.5 * Math.Sqrt(nominal * (1 - nominal) / samples);

    /// <summary>
    /// A member of one of the paper's families, with parameters drawn over the range met in practice.
    /// </summary>
    public static Distribution RandomTruth(string model, Random random)
    {
        double Between(double low, double high) => low + (high - low) * random.NextDouble();
        double LogBetween(double low, double high) => Math.Exp(Between(Math.Log(low), Math.Log(high)));
        bool isNormal = model is "MardiaSutton" or "KatoShimizu";
        var all = new Dictionary<string, double>
        {
            ["alpha"] = LogBetween(0.5, 8),
            ["beta"] = LogBetween(0.01, 100),
            ["gamma"] = LogBetween(0.5, 8),
            ["mu"] = isNormal ? Between(4, 12) : Between(-Math.PI, Math.PI),
            ["kappa"] = Between(0, 3),
            ["lambda"] = isNormal ? Between(0, 3) : Math.Clamp(Between(-1.1, 1.1), -1, 1),
            ["sigma"] = LogBetween(0.3, 2),
            ["nu"] = Between(-Math.PI, Math.PI),
            ["mu1"] = Between(-Math.PI, Math.PI),
            ["kappa1"] = LogBetween(0.1, 20),
            ["mu2"] = Between(-Math.PI / 2, Math.PI / 2),
            ["kappa2"] = LogBetween(0.1, 8),
        };
        Model family = Catalog.Find(model);
        return family.At(family.Parameters.ToDictionary(parameter => parameter.Name, parameter => all[parameter.Name]));
    }
}
