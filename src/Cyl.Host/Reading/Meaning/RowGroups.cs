using Cyl.Host.Utilities;

namespace Cyl.Host.Reading.Meaning;

/// <summary>One group of a file's rows.</summary>
/// <param name="Name">Unique in the file.</param>
/// <param name="Keys">Its value in each column of <c>--by</c>.</param>
/// <param name="Read">Gives its rows on any thread, or throws an <see cref="InputException"/>.</param>
internal sealed record RowGroup(string Name, string[] Keys, Func<DataSet> Read)
{
    public DataGroup ToDataGroup()
    {
        try
        {
            return new DataGroup(Name, Read(), null);
        }
        catch (InputException error)
        {
            return new DataGroup(Name, null, error.Message);
        }
    }
}

/// <summary>A file's rows, by the columns of <c>--by</c>.</summary>
internal sealed record RowGroups(string[] Columns, List<RowGroup> Groups)
{
    /// <summary>Whether they are the series of a NetCDF file, each of which is read only when it is wanted.</summary>
    public bool AreSeries { get; init; }

    /// <summary>The number of further series that are all missing.</summary>
    public int Empty { get; init; }

    /// <param name="columns">Those of <c>--by</c>.</param>
    /// <param name="keys">Those of each group.</param>
    /// <param name="file">Names the file.</param>
    /// <param name="readerOf">From a group's place and the label of its rows.</param>
    public static RowGroups Of(
        string[] columns, IReadOnlyList<string[]> keys, string file, Func<int, string, Func<DataSet>> readerOf)
    {
        HashSet<string> written = [.. keys.Where(own => !own.Contains("")).Select(own => string.Join(", ", own))];
        HashSet<string> used = [];
        RowGroup Group(string[] own, int place)
        {
            string[] shown = Array.ConvertAll(own, key => key == "" ? "(blank)" : key);
            string name = string.Join(", ", shown);
            for (bool isMadeUp = own.Contains(""); (isMadeUp && written.Contains(name)) || !used.Add(name);
                isMadeUp = true)
                name = $"({name})";
            IEnumerable<string> parts =
                columns.Zip(own.Length == 1 ? [name] : shown, (column, key) => $"{column} = {key}");
            return new RowGroup(name, own, readerOf(place, $"{file} [{Text.Printable(string.Join(", ", parts))}]"));
        }
        return new RowGroups(columns, [.. keys.Select(Group)]);
    }
}
