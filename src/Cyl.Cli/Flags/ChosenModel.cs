using Cyl.Host;
using Cyl.Host.Samples;

namespace Cyl.Cli.Flags;

/// <summary>The distribution that the flags name, and the covariates at which it is wanted.</summary>
/// <param name="Fitted">At the means of any covariates.</param>
/// <param name="Saved">The result that it is from; null without --from.</param>
/// <param name="Given">Null without --given.</param>
internal sealed record ChosenModel(Distribution Fitted, ComparisonResult? Saved, Covariates? Given)
{
    /// <summary>The line of each row of a file for which something is predicted; null without one.</summary>
    public int[]? Lines { get; init; }

    public ModelResult? Row => Saved?.RowOf(Fitted);

    public bool HasCovariates => Fitted.Model.Designs is not null;

    /// <summary>Those that were given, or else one row of none.</summary>
    public Covariates Settings => Given ?? CovariateValues.AtMeans.Row;

    public Distribution At(int setting) => Fitted.Given(Settings, setting);

    /// <summary>What was held at its mean, and what lies outside the fitted range.</summary>
    /// <exception cref="InputException">A covariate is unknown, or has a value that the model cannot take.</exception>
    public List<string> Notes() => Fitted.Model.CheckGiven(Settings);

    /// <summary>One setting, as JSON has it.</summary>
    public Dictionary<string, object?> Entries(int setting) =>
        Settings.Columns.ToDictionary(column => column.Name, column => column.EntryAt(setting));

    /// <summary>The options that also read the model's covariates from a data file, unless they were given.</summary>
    /// <exception cref="InputException">Several rows of them were given as well.</exception>
    public ReadOptions ToRead(ReadOptions options)
    {
        if (Given?.Count > 1)
            throw new InputException(
                "With a FILE, --given takes one row. Or leave it out, to use the FILE's own covariates.");
        options = options with { ZeroMass = options.ZeroMass || Fitted.Model.HasZeroMass };
        if (Given is not null || !HasCovariates)
            return options;

        options = new ComparisonOptions { Models = [Fitted.Model.Name] }.ToRead(options);
        bool needsTimes = ModelCatalog.CovariatesIn(Fitted.Model.Name).Length > options.Covariates!.Count;
        return needsTimes && options.Time is null && Saved?.Data.Times is { } times
            ? options with { Time = string.Join(',', times.Columns) }
            : options;
    }
}
