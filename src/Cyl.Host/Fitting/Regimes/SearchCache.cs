using Cyl.Host.Samples;

namespace Cyl.Host.Fitting.Regimes;

/// <summary>
/// The searches for mixtures and chains that several fits to one sample share. Whoever fits the models owns it, and all
/// of them must have the same effort. Safe to share between threads.
/// </summary>
internal sealed class SearchCache
{
    private readonly Dictionary<(Model, Sample), FitsByComponents> searches = [];

    public FitsByComponents For(Model component, Sample sample)
    {
        lock (searches)
        {
            if (!searches.TryGetValue((component, sample), out FitsByComponents? known))
                searches[(component, sample)] = known = new FitsByComponents(component, sample);
            return known;
        }
    }
}
