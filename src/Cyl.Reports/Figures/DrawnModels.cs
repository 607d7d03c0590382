using Cyl.Host;
using Cyl.Host.Notes;
using Cyl.Host.Utilities;
using Cyl.Reports.Comparison;

namespace Cyl.Reports.Figures;

/// <summary>
/// The ranked models of a comparison, the answers first. A plugin that throws or hangs loses that figure and nothing
/// else.
/// </summary>
internal sealed class DrawnModels(ComparisonResult result, ModelCatalog catalog, CancellationToken cancellation)
{
    private static readonly TimeSpan LimitForPlugins = TimeSpan.FromMinutes(1);

    private readonly DrawnModel[] models =
        [.. Leaders.Ranked(result).Select(model => new DrawnModel(result, catalog, model))];

    public int Count => models.Length;

    public DrawnModel this[int place] => models[place];

    /// <summary>
    /// Works on so many of the first models. One that fails gets null, and its reason joins the omissions.
    /// </summary>
    public T?[] TryEach<T>(int count, string what, List<string> omissions, Func<DrawnModel, T> work) where T : class =>
        TryEach([.. Enumerable.Range(0, count)], what, omissions, work);

    public T?[] TryEach<T>(int[] places, string what, List<string> omissions, Func<DrawnModel, T> work) where T : class
    {
        var results = new T?[places.Length];
        var reasons = new string?[places.Length];
        Workers.For(places.Length, result.Options.Threads ?? Environment.ProcessorCount, i =>
        {
            DrawnModel model = models[places[i]];
            try
            {
                bool isUsers = (result.Data.SphereDimension is int dimension ? catalog.InDimension(dimension) : catalog)
                    .Find(model.Name.Split('[')[0]).Source == ModelSource.User;
                results[i] = Watchdog.Run(
                    _ => work(model), result.Options.Timeout ?? (isUsers ? LimitForPlugins : null), cancellation);
            }
            catch (Exception error) when (!cancellation.IsCancellationRequested)
            {
                // A thread that was given up on may still be using the old one.
                models[places[i]] = new DrawnModel(result, catalog, model.Row);
                reasons[i] = $"The {what} is not drawn for {model.Name}: {PluginFailure.Describe(error)}.";
            }
        }, cancellation);
        omissions.AddRange(reasons.OfType<string>());
        return results;
    }
}
