using System.Diagnostics;
using System.Reflection;

namespace Cyl.Host.Notes;

/// <summary>Words an exception from a plugin for its user.</summary>
internal static class PluginFailure
{
    private static readonly string[] OwnAssemblies =
        ["Cyl.Host", "Cyl.Reports", "Cyl.Cli", "Cyl.Contracts", "Cyl.Numerics", "MathNet.Numerics"];

    /// <summary>Shown each exception that is worded here, from any thread.</summary>
    public static Action<Exception>? Observer { get; set; }

    /// <summary>One line, without a stack trace.</summary>
    public static string Describe(Exception error) => Cause(error).Text;

    /// <summary>The same as the cause of a failed fit.</summary>
    public static Cause Cause(Exception error)
    {
        while (error is AggregateException or TargetInvocationException or TypeInitializationException
            && error.InnerException is { } inner)
            error = inner;
        if (error is not TimeoutException)
            Observer?.Invoke(error);
        string message = error.Message.ReplaceLineEndings(" ").TrimEnd('.', ' ');
        return error switch
        {
            TimeoutException => new Cause(CauseCode.TimedOut, message),
            InputException => new Cause(CauseCode.Exception, message),
            OutOfMemoryException => new Cause(CauseCode.OutOfMemory, $"it threw {error.GetType().Name}: {message}"),
            _ when IsOwnSlip(error) => new Cause(CauseCode.HostFault, $"Cyl's own code threw {error.GetType().Name}: "
                + $"{message} (a bug of Cyl, unless 'cyl plugin check' faults the model; CYL_DEBUG=1 shows where)"),
            _ => new Cause(CauseCode.Exception, $"it threw {error.GetType().Name}: {message}"),
        };
    }

    // An exception of the kinds that a mistake in code gives, which passed through no plugin on its way.
    private static bool IsOwnSlip(Exception error) =>
        error is NullReferenceException or IndexOutOfRangeException or ArgumentException or InvalidOperationException
            or InvalidCastException or KeyNotFoundException or ArithmeticException
        && new StackTrace(error).GetFrames() is [_, ..] frames
        && Array.TrueForAll(frames, frame => frame.GetMethod()?.Module.Assembly.GetName().Name is not { } name
            || OwnAssemblies.Contains(name) || name.StartsWith("System.", StringComparison.Ordinal));
}
