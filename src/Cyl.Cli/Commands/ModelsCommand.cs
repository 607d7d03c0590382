using System.CommandLine;
using Cyl.Cli.Flags;
using Cyl.Host;
using Cyl.Host.Utilities;
using Cyl.Reports.Formats;
using Cyl.Reports.Tables;

namespace Cyl.Cli.Commands;

internal sealed class ModelsCommand : CylCommand
{
    // Keeps a parameter and its range on one line.
    private const char Glue = '\u00A0';

    private readonly Option<string> format = Flag.OneOf("--format", "The form of the output.", "table", "json");
    private readonly Option<string> dimension =
        Flag.Single("--dimension", "K", "Show spherical models for directions of this length. Default: 3.");
    private readonly PluginFlags plugins = new();

    public ModelsCommand() : base(
        "models", "List the models, and say why a plugin did not load.",
        "cyl models",
        "cyl models --plugins models --format json")
    {
        this.AddOptions(format, dimension);
        plugins.AddTo(this);
    }

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        (bool isJson, int? size) = (parsed.Word(format) == "json", parsed.Count(dimension, min: 2));
        using Services services = plugins.Compose(parsed, terminal);
        ModelCatalog catalog = size is int length ? services.Catalog.InDimension(length) : services.Catalog;

        // A derived submodel follows the plugin that it comes from.
        Model[] models =
            [.. catalog.Models.GroupBy(model => model.DerivedFrom ?? model.Name).SelectMany(family => family)];
        terminal.Out.Write(isJson ? AsJson(models, catalog) : AsText(models, catalog));
        return Exit.Done;
    }

    private static string AsJson(Model[] models, ModelCatalog catalog) => Json.Write(new
    {
        FormatVersion = 1,
        ContractVersion = typeof(IModel).Assembly.GetName().Version!.ToString(3),
        Models = models.Select(model => new
        {
            model.Name,
            model.Description,
            model.Source,
            model.Origin,
            model.DerivedFrom,
            ReplacesExtra = catalog.Replaces(model),
            model.Support,
            model.SphereDimension,
            Parameters = model.Parameters.Select(p =>
                new { p.Name, p.Lower, p.Upper, p.IncludesLower, p.IncludesUpper, p.Unit, p.Period, p.Phase }),
            Submodels = catalog.Nestings.Where(pair => pair.Larger == model)
                .Select(pair => new { pair.Smaller.Name, pair.Hypothesis, pair.Declaration.Reference }),
        }),
        PluginProblems = catalog.Problems,
    });

    private static string AsText(Model[] models, ModelCatalog catalog)
    {
        List<Block> blocks = [];
        foreach (Model model in models)
        {
            var facts = new Facts(model.Name);
            facts.Add(model.Name, model.Description is "" ? "(no description)" : model.Description);
            string geometry = model.SphereDimension is int length
                ? $"a direction with {length} coordinates"
                : "an angle";
            string use = model.Source switch
            {
                ModelSource.Extra => "compared when named, or with --models all",
                _ => "compared by default",
            };
            facts.Add("  support",
                $"{geometry} and {(model.Support == Support.Positive ? "a positive" : "any real")} value; {use}");
            IEnumerable<string> ranges =
                model.Parameters.Select(p => $"{p.Name} {ParameterRange.Of(p)}".Replace(' ', Glue));
            facts.Add("  parameters", string.Join(", ", ranges));
            foreach (NestedPair pair in catalog.Nestings.Where(pair => pair.Larger == model))
                facts.Add("  contains", pair.Smaller.Name + Where(pair));
            foreach (NestedPair pair in catalog.Nestings.Where(pair => pair.Smaller == model))
                facts.Add("  nested in", pair.Larger.Name + Where(pair));
            if (catalog.Replaces(model))
                facts.Add("  replaces", "Cyl's extra model of this name. Rename yours to compare the two.");
            if (model.DerivedFrom is null)
                facts.Add("  origin", model.Source == ModelSource.User
                    ? model.Origin
                    : $"{Path.GetRelativePath(AppContext.BaseDirectory, model.Origin)}, in Cyl's folder");
            blocks.Add(facts);
        }
        var built = new Facts("Built on demand");
        built.Add("NAME:mixK", "A mixture of K copies of any of these. NAME:mix2-5 is a range.");
        built.Add("NAME:hmmK", "A hidden Markov model with K such states. --models auto searches both kinds.");
        blocks.Add(built);
        blocks.Add(new Bullets(
            "Plugins with problems", [.. catalog.Problems.Select(problem => $"{problem.Plugin}: {problem.OneLine}")]));
        var places = new Facts("Places");
        places.Add("Cyl's folder", AppContext.BaseDirectory);
        places.Add("Your plugins", $"--plugins, CYL_PLUGINS and {PluginOptions.UserFolder ?? "CYL_HOME/plugins"}. "
            + "They are code that runs with your rights.");
        return TerminalFormat.Write([.. blocks, places]).Replace(Glue, ' ');
    }

    private static string Where(NestedPair pair) => pair.Hypothesis is "" ? "" : $", at {pair.Hypothesis}";
}
