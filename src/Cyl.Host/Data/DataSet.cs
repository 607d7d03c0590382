namespace Cyl.Host;

/// <summary>Observations, with the account of where they came from. Immutable.</summary>
public sealed class DataSet
{
    /// <summary>Wraps rows that are already in memory.</summary>
    public DataSet(Observations observations, string label = "data")
        : this(observations, new DataSummary
        {
            Source = label,
            SphereDimension = observations.IsSpherical ? observations.Dimension : null,
            Rows = (long)observations.TotalWeight,
            Used = (long)observations.TotalWeight,
        }, [])
    {
    }

    internal DataSet(Observations observations, DataSummary summary, IReadOnlyList<string> notes) =>
        (Observations, Summary, Notes) = (observations, summary, notes);

    /// <summary>The usable rows, in the file's order, with angles in radians.</summary>
    public Observations Observations { get; }

    /// <summary>What was read.</summary>
    public DataSummary Summary { get; }

    /// <summary>What the reader guessed or doubted, as sentences.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>The rows to score when a model of positive values is compared: zeros are set aside, unless some value is negative.</summary>
    internal DataSet ForPositiveModels()
    {
        ReadOnlySpan<double> values = Observations.Values;
        if (!values.Contains(0) || values.ToArray().Any(value => value < 0))
            return this;
        int[] rows = [.. Enumerable.Range(0, values.Length).Where(row => Observations.Values[row] > 0)];
        Observations kept = Observations.Take(rows, Observations.Weights.IsEmpty ? null : Array.ConvertAll(rows, Observations.Weight));
        var setAside = new Dictionary<string, long>(Summary.SetAside) { ["zero value"] = Summary.Used - (long)kept.TotalWeight };
        return new DataSet(kept, Summary with { Used = (long)kept.TotalWeight, SetAside = setAside }, Notes);
    }

    /// <summary>Refuses rows that no model can be fitted to.</summary>
    /// <exception cref="InputException">There are too few rows.</exception>
    internal void RequireFittable()
    {
        if (Summary.Used < 4)
            throw new InputException($"{Summary.Source}: {Text.Count(Summary.Used, "usable row")} are too few to fit a model.");
    }
}
