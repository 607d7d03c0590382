using System.Reflection;

namespace Cyl.Host;

/// <summary>Words an exception from a plugin for its user.</summary>
internal static class PluginFailure
{
    /// <summary>One line, without a stack trace.</summary>
    public static string Describe(Exception error)
    {
        while (error is AggregateException or TargetInvocationException or TypeInitializationException && error.InnerException is { } inner)
            error = inner;
        string message = error.Message.ReplaceLineEndings(" ").TrimEnd('.', ' ');
        return error is InputException or TimeoutException ? message : $"it threw {error.GetType().Name}: {message}";
    }
}
