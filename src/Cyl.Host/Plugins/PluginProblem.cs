namespace Cyl.Host;

/// <summary>A plugin that did not load, or did not load as its author meant.</summary>
/// <param name="Plugin">Its name or file.</param>
/// <param name="Cause">Why. Compile errors follow on a line each.</param>
public sealed record PluginProblem(string Plugin, string Cause)
{
    /// <summary>The cause for running text.</summary>
    internal string OneLine => Cause.Replace(":\n  ", ": ", StringComparison.Ordinal)
        .Replace("\n  ", "; ", StringComparison.Ordinal).TrimEnd('.');
}
