using System.Reflection;

namespace Cyl.Host;

/// <summary>Words an exception from a plugin for its user.</summary>
internal static class PluginFailure
{
    /// <summary>One line, without a stack trace.</summary>
    public static string Describe(Exception error) => Cause(error).Text;

    /// <summary>The same as the cause of a failed fit.</summary>
    public static Cause Cause(Exception error)
    {
        while (error is AggregateException or TargetInvocationException or TypeInitializationException && error.InnerException is { } inner)
            error = inner;
        string message = error.Message.ReplaceLineEndings(" ").TrimEnd('.', ' ');
        return error switch
        {
            TimeoutException => new Cause(CauseCode.TimedOut, message),
            InputException => new Cause(CauseCode.Exception, message),
            OutOfMemoryException => new Cause(CauseCode.OutOfMemory, $"it threw {error.GetType().Name}: {message}"),
            _ => new Cause(CauseCode.Exception, $"it threw {error.GetType().Name}: {message}"),
        };
    }
}
