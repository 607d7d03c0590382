using System.Globalization;

namespace Cyl.Host;

/// <summary>Decides whether 1,234 and 1.234 are about one or about a thousand, from how the file writes its other numbers.</summary>
internal sealed class DecimalMarks(TableLayout layout, ColumnChoice choice, CellTable cells, DecimalMark? given, List<Note> notes)
{
    public void Settle(int column)
    {
        if (cells.Has(column, CellKind.PointOrThousands) && !layout.IsSheet
            && MarkFor(column, CellKind.PointOrThousands) == DecimalMark.Comma)
            ReadAsThousands(column, CellKind.PointOrThousands);
        if (cells.Has(column, CellKind.CommaOrThousands) && MarkFor(column, CellKind.CommaOrThousands) == DecimalMark.Point)
            ReadAsThousands(column, CellKind.CommaOrThousands);
    }

    private DecimalMark MarkFor(int column, CellKind doubtful)
    {
        bool isPoint = doubtful == CellKind.PointOrThousands;
        bool point = cells.Has(column, CellKind.Point), comma = cells.Has(column, CellKind.Comma);
        if (given is not null)
            return given.Value;
        // No angle reaches a thousand.
        if (choice.Used[column].IsAngle)
            return isPoint ? DecimalMark.Point : DecimalMark.Comma;
        if (point != comma)
            return point ? DecimalMark.Point : DecimalMark.Comma;
        if (point)
            throw Doubt(column, doubtful);

        (point, comma) = (FileHas(CellKind.Point), FileHas(CellKind.Comma));
        // Where thousands are marked, the numbers below a thousand are whole. Where three decimals are written, they are not.
        bool hasWholes = cells.Has(column, CellKind.Whole) && HasWholeOver(column, 99);
        if (isPoint)
            return point || (!comma && !(hasWholes && layout.Separator == ';')) ? DecimalMark.Point : throw Doubt(column, doubtful);
        if (point != comma)
            return point ? DecimalMark.Point : DecimalMark.Comma;
        if (point || hasWholes || layout.Separator != ';')
            throw Doubt(column, doubtful);
        notes.Add(NoteCode.DecimalMarkAssumed,
            $"The commas in {Messages.Quote(choice.Used[column].Name)} were read as decimal marks. If they mark thousands, pass"
            + " --decimal point.");
        return DecimalMark.Comma;
    }

    private bool HasWholeOver(int column, double size)
    {
        for (int row = 0; row < cells.Count; row++)
        {
            if (cells.Kinds[column][row] == CellKind.Whole && cells.Numbers[column][row] > size
                && !MissingCodes.IsUsual(cells.Numbers[column][row]))
                return true;
        }
        return false;
    }

    private bool FileHas(CellKind kind) => Enumerable.Range(0, choice.Used.Length).Any(column => cells.Has(column, kind))
        || layout.Columns.Any(column => column.IsNumeric && column.Sample.Any(cell => cell.Kind == kind));

    private void ReadAsThousands(int column, CellKind doubtful)
    {
        double[] numbers = cells.Numbers[column];
        for (int row = 0; row < cells.Count; row++)
            numbers[row] = cells.Kinds[column][row] == doubtful ? Math.Round(1000 * numbers[row]) : numbers[row];
        string marks = doubtful == CellKind.PointOrThousands ? "Points" : "Commas";
        if (given is null)
            notes.Add(NoteCode.DecimalMarkAssumed,
                $"{marks} in {Messages.Quote(choice.Used[column].Name)} were read as marking thousands. If that is wrong, pass --decimal.");
    }

    private InputException Doubt(int column, CellKind doubtful)
    {
        int row = Array.IndexOf(cells.Kinds[column], doubtful);
        double number = cells.Numbers[column][row];
        string written =
            number.ToString("F3", CultureInfo.InvariantCulture).Replace('.', doubtful == CellKind.PointOrThousands ? '.' : ',');
        return Messages.At(layout.Label, cells.LineOf(row), $"'{written}' in {Messages.Quote(choice.Used[column].Name)} could be "
            + $"{Messages.Number(number)} or {Messages.Number(Math.Round(1000 * number))}. Give the decimal mark: --decimal point or"
            + " --decimal comma.");
    }
}
