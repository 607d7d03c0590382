namespace Cyl.Host.Results;

/// <summary>What the maps show of one item.</summary>
/// <param name="Site">Its place and means.</param>
/// <param name="Winner">The model that ranks first.</param>
/// <param name="Margin">By how much; null if no other is ranked.</param>
/// <param name="Adequacy">That of its law.</param>
/// <param name="Estimates">Those of each model without components that has a maximum.</param>
internal sealed record MapPoint(
    SiteSummary Site, string Winner, double? Margin, AdequacyResult? Adequacy, Dictionary<string, float[]> Estimates);

/// <summary>The items of a batch that have coordinates. Of several at one place, the first is kept.</summary>
internal sealed class BatchMap
{
    private readonly HashSet<(double, double)> places = [];

    public List<MapPoint> Points { get; } = [];

    /// <summary>The number of items whose place was taken.</summary>
    public long Hidden { get; private set; }

    /// <summary>What was read for the first point.</summary>
    public DataSummary? Data { get; private set; }

    /// <summary>For each model, the names and periods of the parameters in <see cref="MapPoint.Estimates"/>.</summary>
    public Dictionary<string, (string Name, double? Period)[]> Parameters { get; } = [];

    public void Add(ComparisonResult result, Criterion criterion)
    {
        if (result is not { Data.Site: { } site, Best: { } best })
            return;
        if (!places.Add((site.Latitude, site.Longitude)))
        {
            Hidden++;
            return;
        }

        Data ??= result.Data;
        Dictionary<string, float[]> estimates = [];
        foreach (ModelResult model in result.Models.Where(
            model => model is { Status: FitStatus.Converged, Regimes: null }))
        {
            Parameters.TryAdd(model.Name, [.. model.Parameters.Select(pair => (pair.Key, pair.Value.Period))]);
            estimates[model.Name] = Array.ConvertAll(Parameters[model.Name], parameter =>
                (float)(model.Parameters.GetValueOrDefault(parameter.Name)?.Estimate ?? double.NaN));
        }
        double? margin = result.Models is [_, { Rank: not null } second, ..] ? second.Behind(criterion) : null;
        AdequacyResult? adequacy = result.Models.FirstOrDefault(model => model.Name == result.Answers.Law)?.Adequacy;
        Points.Add(new MapPoint(site, best.Name, margin, adequacy, estimates));
    }
}
