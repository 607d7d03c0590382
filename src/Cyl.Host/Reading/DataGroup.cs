namespace Cyl.Host;

/// <summary>
/// The rows of a file that share one name in a column. It has either <see cref="Data"/> or an <see cref="Error"/>.
/// </summary>
public sealed class DataGroup
{
    internal DataGroup(string name, DataSet? data, string? error) => (Name, Data, Error) = (name, data, error);

    /// <summary>
    /// The text of the field, unique among the groups of a file. The rows whose field is empty form the group
    /// "(blank)".
    /// </summary>
    public string Name { get; }

    /// <summary>The group's rows; null if one of them is wrong.</summary>
    public DataSet? Data { get; }

    /// <summary>The file, line and cause of the group's first wrong row; null if it has none.</summary>
    public string? Error { get; }
}
