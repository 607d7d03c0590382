using Cyl.Host.Reading.Bytes;
using Cyl.Host.Utilities;

namespace Cyl.Host.Reading.NetCdf;

/// <summary>The variables of a file in any of NetCDF's formats. Reading them is for one thread at a time.</summary>
internal sealed class NetCdfFile
{
    // Deflate packs at most about 1,000 to 1. What is far beyond that, and not small, was never written.
    private const long AlwaysPlausible = 16_000_000, MaxPacking = 2000;

    private readonly Stream bytes;
    private readonly long length;

    private NetCdfFile(Stream bytes, string label)
    {
        (this.bytes, Label, length) = (bytes, label, bytes.Length);
        bytes.Position = 0;
        bool isClassic = bytes.ReadByte() == 'C';
        var buffered = new BufferedStream(bytes);
        Variables = Guarded("its header", () =>
            isClassic ? new ClassicFormat(buffered, label).Variables() : HdfFormat.Variables(buffered, label))
            .ConvertAll(variable => variable with { Read = (start, count) => Read(variable, start, count) });
    }

    public string Label { get; }

    public List<Variable> Variables { get; }

    /// <exception cref="InputException">The file is damaged.</exception>
    public static NetCdfFile Open(Stream bytes, string label) => new(bytes, label);

    public static InputException CutShort(string label, double needed, long length) =>
        new(Text.Invariant($"{label}: the NetCDF file is cut short or damaged: its header promises {needed:N0} bytes, ")
            + Text.Invariant($"and it has {length:N0}. Fetch it again."));

    /// <exception cref="InputException">A file of this size cannot hold so many.</exception>
    public void RequirePlausible(string what, double elements)
    {
        if (elements > Math.Max(AlwaysPlausible, (double)MaxPacking * length))
        {
            throw new InputException(Text.Invariant($"{Label}: the header gives {what} {elements:N0} elements, which ")
                + Text.Invariant($"a file of {length:N0} bytes cannot hold."));
        }
    }

    private Array Read(Variable variable, int[] start, int[] count)
    {
        string name = Messages.Quote(variable.Name);
        RequirePlausible(name, variable.Dimensions.Aggregate(1.0, (product, dimension) => product * dimension.Length));
        if (count.Aggregate(1.0, (product, size) => product * size) > ReadLimits.Rows)
            throw new InputException($"{Label}: {name} has more than the limit of "
                + $"{Text.Count(ReadLimits.Rows, "element")} to read at once.");
        return Guarded(name, () => variable.Read(start, count));
    }

    // The HDF5 library reports a damaged file by whatever exception its parsing happens to meet.
    private T Guarded<T>(string what, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not (InputException or OperationCanceledException))
        {
            throw new InputException(
                $"{Label}: {what} cannot be read "
                    + $"({Text.Printable(Messages.Shorten(error.GetBaseException().Message, 160)).TrimEnd('.')}). The "
                    + "file is damaged, or uses a filter or a byte order that Cyl lacks; "
                    + "'nccopy -k cdf5' rewrites it without those.",
                error);
        }
        finally
        {
            (bytes as ReopeningStream)?.Dispose();
        }
    }
}
