using Cyl.Host.Reading.Layout;
using Cyl.Host.Utilities;

namespace Cyl.Host.Reading.NetCdf;

/// <summary>
/// The columns of a NetCDF file: its variables, and for each dimension without one its index, from 0.
/// </summary>
internal sealed class CfColumns
{
    private readonly string label;

    public CfColumns(NetCdfFile file)
    {
        label = file.Label;
        HashSet<Dimension> ofNumbers =
            [.. file.Variables.Where(one => one.Type != StoredType.Char).SelectMany(one => one.Dimensions)];
        bool HasLength(Variable variable) =>
            variable is { Type: StoredType.Char, Dimensions: [.., var last] } && !ofNumbers.Contains(last);
        Variable Index(Dimension dimension) =>
            new(dimension.Name, StoredType.Int, [dimension], new Dictionary<string, AttributeValue>(), (start, count) =>
            {
                file.RequirePlausible(Messages.Quote(dimension.Name), dimension.Length);
                return Enumerable.Range(start[0], count[0]).ToArray();
            });
        List<Variable> variables =
            [.. file.Variables.Concat(ofNumbers.Select(Index)).DistinctBy(variable => variable.Name)];
        RaggedArrays ragged = new(variables, label);
        All = [.. variables.Select(variable => new CfColumn(ragged.Spread(variable), HasLength(variable), label))];
        Headers = [.. All.Select((column, i) => new TableColumn(i, column.Name, null, []))];
        Instance = ragged.Instance;
    }

    public CfColumn[] All { get; }

    /// <summary>Their names alone, in the same order.</summary>
    public TableColumn[] Headers { get; }

    /// <summary>The dimension of the stations or tracks of a ragged array; null if there is none.</summary>
    public Dimension? Instance { get; }

    /// <summary>The column that the conventions mark as naming tracks or stations; null if none is.</summary>
    public CfColumn? Id =>
        Array.Find(All, column => column.Variable.Text("cf_role") is "trajectory_id" or "timeseries_id");

    public CfColumn? Lookup(string name) => TableColumn.Named(name, Headers) is [var only] ? All[only.Index] : null;

    /// <exception cref="InputException">There is none.</exception>
    public CfColumn Find(string name, string flag)
    {
        string[] names = Array.ConvertAll(All, column => column.Name);
        return Lookup(name)
            ?? throw new InputException($"{label}: there is no variable {Messages.Quote(name)} for {flag}. "
                + (Spelling.Nearest(name, names) is { } nearest ? $"Did you mean {Messages.Quote(nearest)}? " : "")
                + $"The variables are {Messages.Some(names, 30)}.");
    }

    /// <summary>Those of a list with commas.</summary>
    public CfColumn[] FindAll(string? list, string flag) =>
        [.. (list?.Split(',', StringSplitOptions.TrimEntries) ?? []).Select(name => Find(name, flag)).Distinct()];

    /// <summary>The times of data along these dimensions; null if there are none.</summary>
    public CfColumn? TimeOf(Dimension[] dimensions) =>
    (
        from column in All
        let isMarked = column.Variable.Text("axis") == "T" || column.StandardName == "time"
        let isNamed = ColumnNames.IsTime(column.Name.TrimEnd('s')) || ColumnNames.Letters(column.Name) == "date"
        where (isMarked || CfTime.IsUnitOf(column.Variable) || (isNamed && (column.IsText || column.IsCoordinate)))
            && column.Dimensions.Any(own => own.Length > 1)
            && column.Dimensions.All(own => own.Length == 1 || dimensions.Contains(own))
        orderby column.IsText || CfTime.IsUnitOf(column.Variable) descending, isMarked descending, isNamed descending,
            column.Dimensions.Max(own => own.Length) descending
        select column
    ).FirstOrDefault(column => column.Variable.Attributes.Count > 0 || column.IsText || column.IsReal);
}
