using Cyl.Host.Models.Regression;
using Cyl.Host.Samples;

namespace Cyl.Host.Fitting.Regimes;

/// <summary>
/// The searches for mixtures and chains that several fits to one sample share. Whoever fits the models owns it, and all
/// of them must have the same effort. Safe to share between threads.
/// </summary>
internal sealed class SearchCache
{
    private readonly Dictionary<(Model, Sample, Design?), FitsByComponents> searches = [];

    public FitsByComponents For(Model component, Sample sample, Design? mixing)
    {
        FitsByComponents? constant = mixing is null ? null : For(component, sample, null);
        lock (searches)
        {
            if (!searches.TryGetValue((component, sample, mixing), out FitsByComponents? known))
                searches[(component, sample, mixing)] =
                    known = new FitsByComponents(component, sample, mixing, constant);
            return known;
        }
    }
}
