using System.CommandLine;
using System.CommandLine.Parsing;
using Cyl.Cli.Commands;
using Cyl.Host;
using Cyl.Host.Notes;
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

    public PluginFlags Plugins { get; } = new();

    public void AddTo(CylCommand command)
    {
        command.AddGroup(Help.Models, model, parameters, from, dimension);
        Plugins.AddTo(command);
    }

    public Distribution Read(ParseResult parsed, Services services, Terminal terminal) =>
        Read(parsed, services, terminal, out _);

    /// <summary>
    /// Also gives the rows that a saved fit was made on; null without --from. A swept parameter needs no value.
    /// </summary>
    public Distribution Read(
        ParseResult parsed, Services services, Terminal terminal, out DataSummary? fittedTo, params Sweep[] sweeps)
    {
        fittedTo = null;
        (string? name, string[] entries, int? size) =
            (parsed.GetValue(model), parsed.Entries(parameters), parsed.Count(dimension, min: 2));
        if (parsed.GetValue(from) is { } path)
        {
            if (entries.Length > 0 || size is not null)
                throw new InputException(
                    "--from gives the parameters and the dimension, so it cannot go with --parameters or --dimension.");
            if (path == "-"
                && parsed.CommandResult.Children.OfType<ArgumentResult>().Any(file => file.Tokens is [{ Value: "-" }]))
                throw new InputException("Standard input cannot give both the FILE and --from.");
            ComparisonResult result = SavedResult.Open(path, from.Name, terminal);
            fittedTo = result.Data;
            return Saved(result, name, services.LoadComparer().Catalog, terminal);
        }
        if (name is null)
            throw new InputException("Give --model NAME with --parameters NAME=VALUE,..., or --from RESULT.json.");

        ModelCatalog catalog = services.LoadComparer().Catalog;
        Model chosen = (size is int length ? catalog.InDimension(length) : catalog).Find(name);
        if (size is not null && chosen.SphereDimension is null)
            throw new InputException($"--dimension is for models on the sphere, and {chosen.Name} has a single angle.");
        Dictionary<string, double> values = [];
        foreach (string entry in entries)
        {
            if (entry.Split('=', StringSplitOptions.TrimEntries) is not [string parameter, string value])
                throw new InputException($"--parameters takes NAME=VALUE,... with decimal points, not '{entry}'.");
            if (!values.TryAdd(parameter, Flag.Number(value, $"--parameters {parameter}")))
                throw new InputException($"--parameters gives {parameter} twice.");
        }
        foreach (Sweep sweep in sweeps)
            values.TryAdd(sweep.Parameter, (sweep.From + sweep.To) / 2);
        return chosen.At(values);
    }

    /// <summary>Whether the flags give this parameter a value.</summary>
    public bool Gives(ParseResult parsed, string parameter) => parsed.GetValue(from) is not null
        || parsed.Entries(parameters).Any(entry => entry.Split('=')[0].Trim() == parameter);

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

    private static Distribution Saved(ComparisonResult result, string? name, ModelCatalog catalog, Terminal terminal)
    {
        Distribution fitted = result.Fitted(catalog, name);
        if (name is null && result.Answers is { Law: { } law } && law != fitted.Model.Name)
        {
            string role = fitted.Model.Name == result.Answers.Sequence ? "the model of the sequence" : "ranked first";
            terminal.Warn($"This uses {fitted.Model.Name}, which is {role}. For sectors, quantiles and means, the law "
                + $"of one row is {law}: add --model law.");
        }
        if (result.Models.First(row => row.Name.Equals(fitted.Model.Name, StringComparison.OrdinalIgnoreCase))
            is { Status: FitStatus.Limit } limit)
            terminal.Warn(
                $"{limit.Name} had no maximum ({limit.Cause}), so its parameters are one point on the way to a limit.");
        return fitted;
    }
}
