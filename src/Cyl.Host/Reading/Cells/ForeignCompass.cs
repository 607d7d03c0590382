namespace Cyl.Host;

/// <summary>Compass points with an O, which is east in German, Dutch and Swedish, but west in French, Spanish and Italian.</summary>
internal sealed class ForeignCompass(bool isEast)
{
    public string Meaning => isEast ? "east" : "west";

    /// <summary>O is whichever of E and W the cells lack. Null unless it is in two different points, as one may be a slip.</summary>
    public static ForeignCompass? Of(SampleCell[] cells)
    {
        HashSet<string> points = [];
        foreach (SampleCell cell in cells)
        {
            if (cell.Text.Length is > 0 and <= 3 && cell.Text.AsSpan().Trim("NSEWOZnsewoz").IsEmpty)
                points.Add(cell.Text.ToUpperInvariant());
        }
        int With(char letter) => points.Count(point => point.Contains(letter));
        return points.Count == 0 || With('O') < 2 || With('E') > 0 == With('W') > 0 ? null : new ForeignCompass(With('W') > 0);
    }

    public CellKind Parse(ReadOnlySpan<byte> cell, out double degrees)
    {
        degrees = double.NaN;
        if (cell.Length > 3)
            return CellKind.Text;
        Span<byte> english = stackalloc byte[cell.Length];
        for (int i = 0; i < cell.Length; i++)
        {
            english[i] = (char)cell[i] switch
            {
                'O' or 'o' => isEast ? (byte)'E' : (byte)'W',
                'Z' or 'z' when isEast => (byte)'S',
                _ => cell[i],
            };
        }
        return CellParser.Parse(english, out degrees) == CellKind.Compass ? CellKind.Compass : CellKind.Text;
    }
}
