using System.CommandLine;
using System.CommandLine.Parsing;
using Cyl.Cli.Commands;
using Cyl.Host;
using Cyl.Host.Notes;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Cli.Flags;

/// <summary>The flags that name one distribution: a model with its parameters, or a fit in a saved result.</summary>
internal sealed class ModelFlags
{
    private readonly Option<string> model = Flag.Single(
        "--model", "NAME", "The model. With --from: a name, law or sequence; by default the one ranked first.");
    private readonly Option<string[]> parameters =
        Flag.Repeatable("--parameters", "NAME=VALUE,...", "Its parameters. Angles are in radians.");
    private readonly Option<string> from =
        Flag.Single("--from", "RESULT.json", "Take the parameters from a saved result; - for standard input.");
    private readonly Option<string> dimension =
        Flag.Single("--dimension", "K", "For a spherical model: the length of a direction. Default: 3.");

    private readonly Option<string[]> given = Flag.Repeatable("--given", "NAME=VALUE,...|FILE|means",
        "Its covariates, or a file with rows of them. time=14:00 places a daily cycle.");

    public PluginFlags Plugins { get; } = new();

    public void AddTo(CylCommand command)
    {
        command.AddGroup(Help.Models, model, parameters, from, given, dimension);
        Plugins.AddTo(command);
    }

    /// <summary>A swept parameter needs no value.</summary>
    public ChosenModel Read(ParseResult parsed, Services services, Terminal terminal, params Sweep[] sweeps)
    {
        (string? name, string[] entries, int? size) =
            (parsed.GetValue(model), parsed.Names(parameters), parsed.Count(dimension, min: 2));
        if (parsed.GetValue(from) is { } path)
        {
            if (entries.Length > 0 || size is not null)
                throw new InputException(
                    "--from gives the parameters and the dimension, so it cannot go with --parameters or --dimension.");
            if (path == "-"
                && parsed.CommandResult.Children.OfType<ArgumentResult>().Any(file => file.Tokens is [{ Value: "-" }]))
                throw new InputException("Standard input cannot give both the FILE and --from.");
            ComparisonResult result = SavedResult.Open(path, from.Name, terminal);
            Distribution fitted = Saved(result, name, services.LoadComparer().Catalog, terminal);
            return new ChosenModel(fitted, result, Given(parsed, fitted.Model.Name, result.Data));
        }
        if (name is null)
            throw new InputException("Give --model NAME with --parameters NAME=VALUE,..., or --from RESULT.json.");

        ModelCatalog catalog = services.LoadComparer().Catalog;
        catalog = size is int length ? catalog.InDimension(length) : catalog;
        catalog = catalog.For(
            name, [.. entries.Select(entry => entry.Split('=')[0].Trim()), .. sweeps.Select(sweep => sweep.Parameter)]);

        // For want of a fit, rows of covariates give the levels, knots and means.
        Covariates? rows = Given(parsed, name, fit: null);
        Model chosen = rows?.Count > 1
            ? catalog.Find(name, rows, parsed.GetRequiredValue(given)[0])
            : catalog.Find(name);
        if (size is not null && chosen.SphereDimension is null)
            throw new InputException($"--dimension is for models on the sphere, and {chosen.Name} has a single angle.");
        Dictionary<string, double> values = [];
        foreach (string entry in entries)
        {
            if (Text.SplitOutsideBrackets(entry, '=') is not [string parameter, string value])
                throw new InputException($"--parameters takes NAME=VALUE,... with decimal points, not '{entry}'.");
            if (!values.TryAdd(parameter, Flag.Number(value, $"--parameters {parameter}")))
                throw new InputException($"--parameters gives {parameter} twice.");
        }
        foreach (Sweep sweep in sweeps)
            values.TryAdd(sweep.Parameter, (sweep.From + sweep.To) / 2);
        return new ChosenModel(chosen.At(values), Saved: null, rows);
    }

    /// <summary>Whether the flags give this parameter a value.</summary>
    public bool Gives(ParseResult parsed, string parameter) => parsed.GetValue(from) is not null
        || parsed.Names(parameters).Any(entry => entry.Split('=')[0].Trim() == parameter);

    /// <summary>Runs work that calls the model's code, under the time limit of a plugin.</summary>
    public T Guarded<T>(ParseResult parsed, Terminal terminal, Distribution distribution, Func<T> work)
    {
        try
        {
            return Watchdog.Run(_ => work(), Plugins.Timeout(parsed) ?? Watchdog.DefaultLimit, terminal.Cancellation);
        }
        catch (Exception error) when (error is not (InputException or OperationCanceledException))
        {
            throw new InputException($"{distribution.Model.Name}: {PluginFailure.Describe(error)}.", error);
        }
    }

    private Covariates? Given(ParseResult parsed, string name, DataSummary? fit)
    {
        string[] wanted = ModelCatalog.CovariatesIn(name);
        if (parsed.GetValue(given) is not [string first, .. var others])
            return null;
        if (wanted.Length == 0)
            throw new InputException($"--given is for a model with covariates, and {name} has none.");
        if (others.Length == 0 && first == "means")
            return CovariateValues.AtMeans.Row;
        if (others.Length == 0 && (File.Exists(first) || !first.Contains('=', StringComparison.Ordinal)))
            return DataReader.ReadCovariates(first, wanted, fit);

        // A level may hold a comma, so only one that a name and an equals sign follow separates two entries.
        List<(string Name, string Text)> entries = [];
        foreach (string piece in others.Prepend(first).SelectMany(list => list.Split(',')))
        {
            if (piece.Split('=', 2, StringSplitOptions.TrimEntries) is [string covariate, string text])
                entries.Add((covariate, text));
            else if (entries.Count > 0 && !new[] { entries[^1].Text, piece }.All(part => part.All(char.IsAsciiDigit)))
                entries[^1] = (entries[^1].Name, $"{entries[^1].Text},{piece}");
            else
                throw new InputException(
                    $"--given takes NAME=VALUE,... with decimal points, or one file; not '{piece}'.");
        }

        return entries.CountBy(entry => Text.Loose(entry.Name)).Any(pair => pair.Value > 1)
            ? throw new InputException(
                "--given names a covariate twice. For several values, give a file with a row for each.")
            : DataReader.ReadCovariates(entries, given.Name, wanted, fit);
    }

    private static Distribution Saved(ComparisonResult result, string? name, ModelCatalog catalog, Terminal terminal)
    {
        Distribution fitted = result.Fitted(catalog, name);
        if (name is null && result.Answers is { Law: { } law } && law != fitted.Model.Name)
        {
            string role = fitted.Model.Name == result.Answers.Sequence ? "the model of the sequence" : "ranked first";
            terminal.Warn($"This uses {fitted.Model.Name}, which is {role}. For sectors, quantiles and means, the law "
                + $"of one row is {law}: add --model law.");
        }
        if (result.RowOf(fitted) is { Status: FitStatus.Limit } limit)
            terminal.Warn(
                $"{limit.Name} had no maximum ({limit.Cause}), so its parameters are one point on the way to a limit.");
        return fitted;
    }
}
