namespace Cyl.Host;

/// <summary>
/// The call or the input is wrong. The message is written for the user: it names the file, line and cause where it can.
/// </summary>
public sealed class InputException(string message, Exception? cause = null) : Exception(message, cause);
