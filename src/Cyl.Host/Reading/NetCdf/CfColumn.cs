using Cyl.Host.Reading.Layout;

namespace Cyl.Host.Reading.NetCdf;

/// <summary>A variable as the CF conventions have it read: unpacked, with NaN for what is missing or invalid.</summary>
internal sealed class CfColumn
{
    private static readonly string[] MetresPerSecond =
        ["m s-1", "m s**-1", "m s^-1", "m.s-1", "ms-1", "meter/second", "meters/second"];

    private readonly double[] missing;
    private readonly double scale, offset, unsignedShift;
    private readonly (double Low, double High) valid;
    private readonly bool isValidUnpacked;

    /// <param name="variable">As stored.</param>
    /// <param name="hasLength">Whether its last dimension is the length of its texts.</param>
    /// <param name="label">Names the file.</param>
    public CfColumn(Variable variable, bool hasLength, string label)
    {
        (Variable, Label) = (variable, label);
        Dimensions = hasLength ? variable.Dimensions[..^1] : variable.Dimensions;
        double Factor(string name, double otherwise) => variable.Numbers(name) is [double number, ..]
            ? variable.Attributes[name].Type == StoredType.Float ? StoredTypes.AsWritten(number) : number
            : otherwise;
        (scale, offset) = (Factor("scale_factor", 1), Factor("add_offset", 0));
        bool isUnsigned = variable.Text("_Unsigned").Equals("true", StringComparison.OrdinalIgnoreCase)
            && !variable.Type.IsReal();
        unsignedShift = isUnsigned ? Math.Pow(2, 8 * variable.Type.Size()) : 0;

        // An attribute that is a double may stand for the float nearest to it.
        double[] Stored(string name) => Array.ConvertAll(
            variable.Numbers(name), number => variable.Type == StoredType.Float ? (float)number : Unsigned(number));
        missing = [.. Stored("_FillValue").DefaultIfEmpty(variable.Type.DefaultFill()), .. Stored("missing_value")];
        valid = Stored("valid_range") is [double low, double high]
            ? (low, high)
            : (Stored("valid_min").FirstOrDefault(double.NegativeInfinity),
                Stored("valid_max").FirstOrDefault(double.PositiveInfinity));

        // The limits should be packed as the values are, but those of a real type are not.
        isValidUnpacked = !variable.Type.IsReal()
            && variable.Attributes.Any(
                pair => pair.Key.StartsWith("valid_", StringComparison.Ordinal) && pair.Value.Type.IsReal());
    }

    public Variable Variable { get; }

    public string Label { get; }

    public string Name => Variable.Name;

    public Dimension[] Dimensions { get; }

    public bool IsText => Variable.Type is StoredType.Char or StoredType.String;

    public string StandardName => Variable.Text("standard_name");

    /// <summary>Null unless its numbers are times since a date.</summary>
    /// <exception cref="InputException">Their unit or calendar is not supported.</exception>
    public CfTime? Time => field ??= !IsText && CfTime.IsUnitOf(Variable) ? new CfTime(Variable, Label) : null;

    public string? Unit => Variable.Text("units") switch
    {
        "" or "1" => null,
        string unit when MetresPerSecond.Contains(unit) => "m/s",
        string unit => CfTime.IsUnitOf(Variable) ? null : unit,
    };

    public bool IsLatitude => IsAxis("latitude", "N", ColumnNames.IsLatitude);

    public bool IsLongitude => IsAxis("longitude", "E", ColumnNames.IsLongitude);

    /// <summary>Whether it says where the data lie, rather than what was measured there.</summary>
    public bool IsCoordinate =>
        (Dimensions is [var only] && only.Name == Name) || IsLatitude || IsLongitude || Variable.Text("axis") != ""
            || StandardName is "depth" or "height" or "altitude" || CfTime.IsUnitOf(Variable);

    /// <summary>Whether its values may have decimals.</summary>
    public bool IsReal => Variable.Type.IsReal() || scale != 1 || offset != 0;

    /// <summary>The number that a stored one stands for.</summary>
    public double Decode(double stored)
    {
        stored = Unsigned(stored);
        if (!double.IsFinite(stored) || missing.AsSpan().Contains(stored))
            return double.NaN;
        double number = (Variable.Type == StoredType.Float ? StoredTypes.AsWritten(stored) : stored) * scale + offset;
        double tested = isValidUnpacked ? number : stored;
        return tested < valid.Low || tested > valid.High || !double.IsFinite(number) ? double.NaN : number;
    }

    private double Unsigned(double stored) => stored < 0 ? stored + unsignedShift : stored;

    // A rotated grid's coordinates have names of their own, and plain degrees.
    private bool IsAxis(string standardName, string letter, Func<string, bool> isNamed) => !IsText
        && (StandardName == standardName
            || Variable.Text("units").Replace("_", "", StringComparison.Ordinal).ToUpperInvariant() is var unit
                && (unit.StartsWith("DEGREE" + letter, StringComparison.Ordinal)
                    || unit.StartsWith("DEGREES" + letter, StringComparison.Ordinal))
            || (StandardName == "" && isNamed(Name) && ColumnNames.Words(Name).Count == 1));
}
