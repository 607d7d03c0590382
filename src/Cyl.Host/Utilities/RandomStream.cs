namespace Cyl.Host.Utilities;

/// <summary>
/// A family of random streams for one purpose. Its key is part of every seeded result, so it never changes, and is
/// never shown.
/// </summary>
internal sealed class RandomStream
{
    private readonly string key;

    private RandomStream(string key) => this.key = key;

    public static RandomStream Simulation { get; } = new("simulate");

    public static RandomStream Residuals { get; } = new("residuals");

    public static RandomStream Audit { get; } = new("audit");

    /// <summary>Always opened with one seed, so that a fit needs none.</summary>
    public static RandomStream Starts { get; } = new("starts");

    public static RandomStream Resampling { get; } = new("Resampling the rows");

    public static RandomStream CrossValidation { get; } = new("Cross-validation");

    public static RandomStream RatioTest(string smaller, string larger) =>
        new($"Bootstrap of {smaller} within {larger}");

    public static RandomStream TestOfFit(string model) => new($"Test of fit of {model}");

    /// <summary>The stream of one replicate.</summary>
    public Random Open(long seed, long index = 0) => new SeededRandom(seed, key, index);
}
