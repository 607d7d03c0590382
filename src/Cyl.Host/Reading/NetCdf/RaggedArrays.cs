using Cyl.Host.Utilities;

namespace Cyl.Host.Reading.NetCdf;

/// <summary>
/// Tracks or stations of unequal lengths along one dimension, contiguous or indexed (CF conventions, section 9.3). What
/// is stored once for each of them is repeated for each of its rows.
/// </summary>
internal sealed class RaggedArrays
{
    private readonly Dimension? sample;
    private readonly Lazy<int[]>? owners;

    public RaggedArrays(List<Variable> variables, string label)
    {
        Dimension? Named(string name) =>
            variables.SelectMany(variable => variable.Dimensions).FirstOrDefault(one => one.Name == name);
        foreach (Variable variable in variables.Where(
            one => one is { Dimensions.Length: 1, Type: not (StoredType.String or StoredType.Char) }))
        {
            (Dimension? ofRows, Dimension? ofInstances) =
                (Named(variable.Text("sample_dimension")), Named(variable.Text("instance_dimension")));
            if ((ofRows ?? ofInstances) is null)
                continue;
            (sample, Instance) = (ofRows ?? variable.Dimensions[0], ofInstances ?? variable.Dimensions[0]);
            owners = new(() => Owners(variable, isCounts: ofRows is not null)
                ?? throw new InputException(
                    $"{label}: {Messages.Quote(variable.Name)} does not give each row its track or station."));
        }
    }

    public Dimension? Instance { get; }

    public Variable Spread(Variable variable) =>
        variable.Dimensions is [var first, .. var others] && first == Instance && !others.Contains(sample)
            ? variable with { Dimensions = [sample!, .. others], Read = (start, count) => Read(variable, start, count) }
            : variable;

    private int[]? Owners(Variable variable, bool isCounts)
    {
        double[] numbers = AttributeValue.Of(variable.Type, variable.ReadAll()).Numbers;
        if (!isCounts)
            return Array.TrueForAll(numbers, owner => owner >= 0 && owner < Instance!.Length)
                ? Array.ConvertAll(numbers, owner => (int)owner)
                : null;
        return Array.TrueForAll(numbers, count => count >= 0 && double.IsInteger(count))
            && numbers.Sum() == sample!.Length
            ? [.. numbers.SelectMany((count, owner) => Enumerable.Repeat(owner, (int)count))]
            : null;
    }

    private Array Read(Variable variable, int[] start, int[] count)
    {
        Array stored = variable.Read([0, .. start[1..]], [Instance!.Length, .. count[1..]]);
        int[] ofRow = owners!.Value;
        int width = stored.Length / Instance.Length;
        Array spread = variable.Type.NewArray(checked(count[0] * width));
        for (int row = 0; row < count[0]; row++)
            Array.Copy(stored, ofRow[start[0] + row] * width, spread, row * width, width);
        return spread;
    }
}
