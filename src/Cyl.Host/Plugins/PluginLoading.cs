using System.Reflection;
using Cyl.Host.Notes;
using Cyl.Host.Utilities;

namespace Cyl.Host.Plugins;

/// <summary>
/// Turns plugin files into models. Whatever goes wrong with one file is a problem of that file alone.
/// </summary>
internal static class PluginLoading
{
    private static readonly TimeSpan ConstructionLimit = TimeSpan.FromSeconds(30);

    /// <exception cref="InputException">A path that was asked for does not exist.</exception>
    public static (List<LoadedPlugin> Loaded, List<PluginProblem> Problems) Load(PluginOptions options) =>
        Load(PluginFinder.Search(options), options);

    public static (List<LoadedPlugin> Loaded, List<PluginProblem> Problems) Load(
        PluginFinder finder, PluginOptions options)
    {
        var outcomes = new Outcome[finder.Files.Count];
        int threads = Math.Min(Environment.ProcessorCount, 4);
        Workers.For(
            outcomes.Length, threads, i => outcomes[i] = Load(finder.Files[i], options), CancellationToken.None);

        // Cyl's own models come first, so that a repeated name is always the newcomer's fault.
        List<LoadedPlugin> own = [], others = [];
        List<PluginProblem> problems = [.. finder.Problems];
        foreach (Outcome outcome in outcomes)
        {
            foreach (LoadedPlugin plugin in outcome.Models)
                (plugin.Source == ModelSource.User ? others : own).Add(plugin);
            if (!outcome.IsEmpty
                || !Array.Exists(outcomes, other =>
                    other.Assembly is not null && PluginAssembly.Uses(other.Assembly, outcome.Assembly!)))
                problems.AddRange(outcome.Problems);
        }
        own.AddRange(others);
        return (own, problems);
    }

    private static Outcome Load(PluginFile file, PluginOptions options)
    {
        var outcome = new Outcome();
        try
        {
            PluginAssembly code = PluginFinder.Is(file.Path, ".cs")
                ? SourcePlugin.Load(file.Path, options.CacheFolder)
                : PluginAssembly.Load(file.Path);
            outcome.Assembly = code.Assembly;
            ModelSource source = file.Shipped != ModelSource.User && code.IsShipped ? file.Shipped : ModelSource.User;
            bool isNewcomer = source == ModelSource.Extra && code.IsNewcomer;
            Type[] types = Array.FindAll(code.Assembly.GetExportedTypes(), IsModel);
            foreach (Type type in types)
            {
                try
                {
                    IModel model = source == ModelSource.User
                        ? ConstructWarily(type, options)
                        : (IModel)Activator.CreateInstance(type)!;
                    outcome.Models.Add(
                        new LoadedPlugin(model, file.Path, source) { Hash = code.Hash, IsNewcomer = isNewcomer });
                }
                catch (Exception error)
                {
                    outcome.Problems.Add(
                        new PluginProblem(file.Path, $"the class {type.Name} cannot be used: {Describe(error)}"));
                }
            }
            if (types.Length == 0)
            {
                Type? hidden = Array.Find(code.Assembly.GetTypes(), IsModel);
                outcome.IsEmpty = hidden is null;
                throw new InputException(hidden is null
                    ? "it holds no model: no class implements ICylindricalModel or ISphericalModel"
                    : $"the class {hidden.Name} must be public");
            }
        }
        catch (Exception error)
        {
            outcome.Problems.Add(new PluginProblem(file.Path, Describe(error)));
        }
        return outcome;
    }

    private static bool IsModel(Type type) =>
        typeof(IModel).IsAssignableFrom(type) && !type.IsAbstract && !type.ContainsGenericParameters;

    // The catalog reads the declarations without a time limit, so they are read once here under one.
    private static IModel ConstructWarily(Type type, PluginOptions options) => Watchdog.Run(_ =>
    {
        if (!type.IsValueType && type.GetConstructor(Type.EmptyTypes) is null)
            throw new InputException("it needs a public constructor without arguments");
        var model = (IModel)Activator.CreateInstance(type)!;
        return ModelDeclaration.Fault(model) is { } fault ? throw new InputException(fault) : model;
    }, options.Timeout ?? ConstructionLimit, CancellationToken.None);

    private static string Describe(Exception error) => error.GetBaseException() switch
    {
        InputException input => input.Message,
        ReflectionTypeLoadException { LoaderExceptions: [{ } first, ..] } => Describe(first),
        FileNotFoundException { FileName: { } name } when name.Contains("Version=", StringComparison.Ordinal) =>
            $"it needs the assembly {name.Split(',')[0]}, which must lie beside it",
        _ => PluginFailure.Describe(error),
    };

    private sealed class Outcome
    {
        public Assembly? Assembly { get; set; }

        /// <summary>
        /// Whether it loaded and has no model, which is no fault in a library that another plugin uses.
        /// </summary>
        public bool IsEmpty { get; set; }

        public List<LoadedPlugin> Models { get; } = [];

        public List<PluginProblem> Problems { get; } = [];
    }
}
