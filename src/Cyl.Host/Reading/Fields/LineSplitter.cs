using System.Runtime.CompilerServices;
using Cyl.Host.Reading.Layout;

namespace Cyl.Host.Reading.Fields;

/// <summary>Finds the fields of one line after another, as far as the last column in use.</summary>
/// <param name="width">The number of columns.</param>
/// <param name="firstUsed">The first column in use.</param>
/// <param name="lastUsed">The last.</param>
/// <param name="layout">Null for lines that have every field.</param>
internal sealed class LineSplitter(int width, int firstUsed, int lastUsed, TextLayout? layout)
{
    private readonly int[] starts = new int[width + 1], ends = new int[width + 1];
    private readonly int min = layout?.MinCells ?? width;

    /// <summary>The number of fields in the line that was split last.</summary>
    public int Count { get; private set; }

    /// <summary>
    /// Whether the line has the fields of a row. If not, some may have shifted into the wrong column.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Split(ReadOnlySpan<byte> line, byte separator)
    {
        if (separator == ' ')
            return SplitAtSpaces(line);
        int count = 0, at = 0;
        while (at <= line.Length && count <= lastUsed)
        {
            int length = line[at..].IndexOf(separator);
            starts[count] = at;
            ends[count++] = at = length < 0 ? line.Length : at + length;
            at++;
        }
        Count = count = at <= line.Length ? count + 1 + line[at..].Count(separator) : count;
        // An hour without readings may stop after its date. With no field in use, nothing can be misread.
        return count <= width
            ? count >= min || (count > 1 && count <= firstUsed)
            : EndsInSpareSeparators(line, separator);
    }

    /// <summary>A field without its padding; empty if the line stops before it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<byte> Cell(ReadOnlySpan<byte> line, int column)
    {
        if (column >= Count)
            return default;
        int start = starts[column], end = ends[column];
        while (start < end && line[start] is (byte)' ' or (byte)'\t')
            start++;
        while (start < end && line[end - 1] is (byte)' ' or (byte)'\t')
            end--;
        return line[start..end];
    }

    private bool EndsInSpareSeparators(ReadOnlySpan<byte> line, byte separator) =>
        Count <= layout?.MaxCells && line.TrimEnd((ReadOnlySpan<byte>)[separator, (byte)' ']).Count(separator) < width;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool SplitAtSpaces(ReadOnlySpan<byte> line)
    {
        int count = 0;
        for (int at = 0; at < line.Length; at++)
        {
            if (line[at] is (byte)' ' or (byte)'\t')
                continue;
            int start = at, end;
            if (line[at] == '"' && line[(at + 1)..].IndexOf((byte)'"') is >= 0 and int length)
            {
                start++;
                at = end = start + length;
            }
            else
            {
                while (at < line.Length && line[at] is not ((byte)' ' or (byte)'\t'))
                    at++;
                end = at;
            }
            starts[Math.Min(count, width)] = start;
            ends[Math.Min(count++, width)] = end;
        }
        Count = count;
        return count == width
            || (count > 0 && count < width && layout?.Alignment is not null && PlaceByPosition(layout.Alignment));
    }

    // In aligned text a blank field leaves no trace but the positions of the others.
    private bool PlaceByPosition(Alignment alignment)
    {
        var columns = new int[Count];
        if (!alignment.TryPlace(starts, ends, columns))
            return false;
        for (int column = width - 1, field = Count - 1; column >= 0; column--)
            (starts[column], ends[column]) = field >= 0 && columns[field] == column
                ? (starts[field], ends[field--])
                : (0, 0);
        Count = width;
        return true;
    }
}
