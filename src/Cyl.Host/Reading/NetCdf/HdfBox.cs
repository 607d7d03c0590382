using PureHDF;
using PureHDF.Selections;
using PureHDF.VOL.Native;

namespace Cyl.Host.Reading.NetCdf;

/// <summary>
/// Reads a box of an HDF5 dataset. PureHDF walks a selection row by row, and would unpack a chunk again for each of its
/// rows. So the box is read in tiles of whole chunks, with a cache that holds one tile.
/// </summary>
internal sealed class HdfBox(NativeDataset dataset, int[] start, int[] count)
{
    // A chunk is unpacked whole.
    private const long MaxChunkBytes = 1L << 30;

    // Large enough that the index of small chunks is seldom opened, and small beside a slab.
    private const long TileBytes = 2 << 20;
    private const int MaxTileChunks = 512;

    /// <param name="unwritten">Stands for what lies past the end of a variable shorter than its dimension.</param>
    /// <exception cref="InvalidDataException">The chunks are too large.</exception>
    public T[] Read<T>(T unwritten)
    {
        if (count.Length == 0)
            return ReadTile<T>([], []);
        var values = new T[Product(count)];
        int[] end = [.. dataset.Space.Dimensions.Select(
            (length, axis) => (int)Math.Min((long)length, start[axis] + count[axis]))];
        if (end.Where((last, axis) => last < start[axis] + count[axis]).Any())
            Array.Fill(values, unwritten);
        foreach ((int[] corner, int[] size) in Tiles(TileShape(end), end, 0))
            CopyRows(ReadTile<T>(corner, size), corner, size, values);
        return values;
    }

    private static int Product(int[] sizes) => sizes.Aggregate(1, (product, size) => product * size);

    private long[] TileShape(int[] end)
    {
        if (dataset.Layout.Class != H5DataLayoutClass.Chunked)
            return Array.ConvertAll(end, last => (long)Math.Max(1, last));
        long[] shape = [.. dataset.Layout.Chunks.Take(count.Length).Select(length => (long)length)];
        double chunkBytes = shape.Aggregate((double)dataset.Type.Size, (product, length) => product * length);
        if (chunkBytes > MaxChunkBytes)
            throw new InvalidDataException($"its chunks are over the limit of {MaxChunkBytes >> 30} GB");
        long room = (long)Math.Clamp(TileBytes / chunkBytes, 1, MaxTileChunks);
        for (int axis = shape.Length - 1; axis >= 0; axis--)
        {
            long chunks = Math.Clamp((end[axis] + shape[axis] - 1) / shape[axis], 1, room);
            (shape[axis], room) = (shape[axis] * chunks, room / chunks);
        }
        return shape;
    }

    // The parts into which a lattice of this shape cuts the box, from one axis on.
    private IEnumerable<(int[] Corner, int[] Size)> Tiles(long[] shape, int[] end, int axis)
    {
        if (axis == shape.Length)
        {
            yield return ([], []);
            yield break;
        }
        for (int first = start[axis], next; first < end[axis]; first = next)
        {
            next = (int)Math.Min(end[axis], (first / shape[axis] + 1) * shape[axis]);
            foreach ((int[] corner, int[] size) in Tiles(shape, end, axis + 1))
                yield return ([first, .. corner], [next - first, .. size]);
        }
    }

    private T[] ReadTile<T>(int[] corner, int[] size)
    {
        var values = new T[Product(size)];
        ulong[] sizes = Array.ConvertAll(size, length => (ulong)length);

        // PureHDF fails on a selection that is the whole of a dataset of one chunk.
        HyperslabSelection? selection = sizes.SequenceEqual(dataset.Space.Dimensions)
            ? null
            : new HyperslabSelection(size.Length, Array.ConvertAll(corner, first => (ulong)first), sizes);
        var cache = new SimpleReadingChunkCache(MaxTileChunks + 1, 2 * MaxChunkBytes);
        dataset.Read(new H5DatasetAccess(ChunkCache: cache), values, selection);
        return values;
    }

    private void CopyRows<T>(T[] tile, int[] corner, int[] size, T[] values)
    {
        for (int first = 0; first < tile.Length; first += size[^1])
        {
            int place = 0;
            for (int axis = size.Length - 1, rest = first, stride = 1; axis >= 0; axis--)
            {
                place += (corner[axis] - start[axis] + rest % size[axis]) * stride;
                (rest, stride) = (rest / size[axis], stride * count[axis]);
            }
            Array.Copy(tile, first, values, place, size[^1]);
        }
    }
}
