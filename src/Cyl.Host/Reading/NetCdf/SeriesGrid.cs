namespace Cyl.Host.Reading.NetCdf;

/// <summary>
/// Some columns as series along one dimension, one for each combination of the others. The series are numbered with the
/// last dimension fastest, and are read in slabs of neighbours. Safe to share.
/// </summary>
internal sealed class SeriesGrid
{
    // A slab of all the columns takes at least so many bytes. Each slab may cost a pass through the whole file, so a
    // large file gets larger slabs, up to a limit.
    private const long LeastSlabBytes = 12 << 20, MostSlabBytes = 512 << 20, WantedSlabs = 16;

    private readonly Dictionary<CfColumn, Hyperslab> constants = [];
    private readonly List<(int[] Corner, Dictionary<CfColumn, Hyperslab> Hyperslabs)> slabs = [];
    private readonly Lock gate = new();
    private readonly Dimension? versions;
    private int[] low, high, slabShape;

    /// <param name="rows">The dimension along which the rows run.</param>
    /// <param name="across">The others.</param>
    /// <param name="versions">One whose slices are merged, such as ERA5's expver.</param>
    public SeriesGrid(Dimension rows, Dimension[] across, Dimension? versions)
    {
        (Rows, Across, this.versions) = (rows, across, versions);
        (low, high) = (new int[across.Length], Array.ConvertAll(across, dimension => dimension.Length));
        slabShape = high;
    }

    public Dimension Rows { get; }

    public Dimension[] Across { get; }

    public int Count => Across.Aggregate(1, (product, dimension) => product * dimension.Length);

    /// <summary>Whether each of a column's dimensions is one of these, or can be taken as one.</summary>
    public bool Spans(CfColumn column) => column.Dimensions.All(dimension =>
        dimension.Length == 1 || dimension == versions || Across.Contains(dimension) || IsAlongRows(column, dimension));

    /// <summary>Whether a column has one value for each series.</summary>
    public bool IsConstant(CfColumn column) => !column.Dimensions.Any(dimension => IsAlongRows(column, dimension));

    /// <summary>Shapes the slabs for reading these series of these columns.</summary>
    public void Prepare(IReadOnlyList<int> series, IEnumerable<CfColumn> columns, long? slabBytes)
    {
        (low, high) = (Array.ConvertAll(Across, dimension => dimension.Length), new int[Across.Length]);
        foreach (int[] place in series.Select(PlaceOf))
        {
            for (int axis = 0; axis < place.Length; axis++)
                (low[axis], high[axis]) = (Math.Min(low[axis], place[axis]), Math.Max(high[axis], place[axis] + 1));
        }
        long bytes = columns.Where(column => !IsConstant(column) && column.Dimensions.Any(Across.Contains))
            .Sum(column => column.Variable.Type.Size());
        long seriesBytes = Math.Max(1, bytes * Rows.Length * (versions?.Length ?? 1));
        slabBytes ??= (long)Math.Clamp((double)seriesBytes * series.Count / WantedSlabs, LeastSlabBytes, MostSlabBytes);
        long room = slabBytes.Value / seriesBytes;
        slabShape = new int[Across.Length];
        for (int axis = Across.Length - 1; axis >= 0; axis--)
        {
            slabShape[axis] = (int)Math.Clamp(room, 1, Math.Max(1, high[axis] - low[axis]));
            room /= Math.Max(1, high[axis] - low[axis]);
        }
    }

    /// <summary>A series' index in each of <see cref="Across"/>.</summary>
    public int[] PlaceOf(int series)
    {
        var place = new int[Across.Length];
        for (int axis = place.Length - 1; axis >= 0; axis--)
            (series, place[axis]) = Math.DivRem(series, Across[axis].Length);
        return place;
    }

    /// <exception cref="InputException">The file cannot be read.</exception>
    public Strip Strip(CfColumn column, int series)
    {
        int[] place = PlaceOf(series);
        Hyperslab hyperslab = HyperslabOf(column, place);
        var strip = new Strip(hyperslab, 0, 0, 1, 0);
        for (int axis = hyperslab.Size.Length - 1, stride = 1; axis >= 0; stride *= hyperslab.Size[axis--])
        {
            Dimension dimension = column.Dimensions[axis];
            if (Array.IndexOf(Across, dimension) is >= 0 and int own)
                strip = strip with { First = strip.First + (place[own] - hyperslab.Start[axis]) * stride };
            else if (dimension == versions)
                strip = strip with { Versions = dimension.Length, VersionStride = stride };
            else if (IsAlongRows(column, dimension))
                strip = strip with { Stride = strip.Stride + stride };
        }
        return strip;
    }

    // Copernicus Marine gives the latitude of each time a dimension of its own.
    private bool IsAlongRows(CfColumn column, Dimension dimension) => dimension == Rows
        || (column.Dimensions.Length == 1 && dimension.Length == Rows.Length && dimension != versions
            && !Across.Contains(dimension));

    private Hyperslab HyperslabOf(CfColumn column, int[] place)
    {
        lock (gate)
        {
            if (IsConstant(column) || !column.Dimensions.Any(Across.Contains))
                return constants.TryGetValue(column, out Hyperslab? whole)
                    ? whole
                    : constants[column] = Hyperslab.Whole(column);

            // The slab before the latest is kept for a thread that is still on its last series.
            int[] corner = [.. place.Select((index, axis) => index - (index - low[axis]) % slabShape[axis])];
            if (!slabs.Exists(slab => slab.Corner.SequenceEqual(corner)))
            {
                slabs.RemoveRange(0, Math.Max(0, slabs.Count - 1));
                slabs.Add((corner, []));
            }
            Dictionary<CfColumn, Hyperslab> hyperslabs =
                slabs.Find(slab => slab.Corner.SequenceEqual(corner)).Hyperslabs;
            if (hyperslabs.TryGetValue(column, out Hyperslab? known))
                return known;
            int[] axes = Array.ConvertAll(column.Dimensions, dimension => Array.IndexOf(Across, dimension));
            return hyperslabs[column] = new Hyperslab(
                column, Array.ConvertAll(axes, axis => axis < 0 ? 0 : corner[axis]),
                [.. axes.Select((axis, own) =>
                    axis < 0 ? column.Dimensions[own].Length : Math.Min(slabShape[axis], high[axis] - corner[axis]))]);
        }
    }
}
