using Cyl.Host.Reading.Layout;

namespace Cyl.Host.Reading.Fields;

/// <summary>
/// Compass points with an O, which is east in German, Dutch and Swedish, but west in French, Spanish and Italian.
/// </summary>
internal sealed class ForeignCompass(bool isEast)
{
    public string Meaning => isEast ? "east" : "west";

    /// <summary>
    /// O is whichever of E and W the fields lack. Null unless it is in two different points, as one may be a slip.
    /// </summary>
    public static ForeignCompass? Of(SampleField[] fields)
    {
        HashSet<string> points = [];
        foreach (SampleField field in fields)
        {
            if (field.Text.Length is > 0 and <= 3 && field.Text.AsSpan().Trim("NSEWOZnsewoz").IsEmpty)
                points.Add(field.Text.ToUpperInvariant());
        }
        int With(char letter) => points.Count(point => point.Contains(letter));
        return points.Count == 0 || With('O') < 2 || With('E') > 0 == With('W') > 0
            ? null
            : new ForeignCompass(With('W') > 0);
    }

    public FieldKind Parse(ReadOnlySpan<byte> field, out double degrees)
    {
        degrees = double.NaN;
        if (field.Length > 3)
            return FieldKind.Text;
        Span<byte> english = stackalloc byte[field.Length];
        for (int i = 0; i < field.Length; i++)
        {
            english[i] = (char)field[i] switch
            {
                'O' or 'o' => isEast ? (byte)'E' : (byte)'W',
                'Z' or 'z' when isEast => (byte)'S',
                _ => field[i],
            };
        }
        return FieldParser.Parse(english, out degrees) == FieldKind.Compass ? FieldKind.Compass : FieldKind.Text;
    }
}
