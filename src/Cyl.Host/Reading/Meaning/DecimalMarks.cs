using System.Globalization;
using Cyl.Host.Notes;
using Cyl.Host.Reading.Fields;
using Cyl.Host.Reading.Layout;
using Cyl.Host.Utilities;

namespace Cyl.Host.Reading.Meaning;

/// <summary>
/// Decides whether 1,234 and 1.234 are about one or about a thousand, from how the file writes its other numbers.
/// </summary>
internal sealed class DecimalMarks(
    TableLayout layout, ColumnChoice choice, FieldTable fields, DecimalMark? given, List<Note> notes)
{
    public void Settle(int column)
    {
        if (fields.Has(column, FieldKind.PointOrThousands) && layout is TextLayout { IsSheet: false }
            && MarkFor(column, FieldKind.PointOrThousands) == DecimalMark.Comma)
            ReadAsThousands(column, FieldKind.PointOrThousands);
        if (fields.Has(column, FieldKind.CommaOrThousands)
            && MarkFor(column, FieldKind.CommaOrThousands) == DecimalMark.Point)
            ReadAsThousands(column, FieldKind.CommaOrThousands);
    }

    private DecimalMark MarkFor(int column, FieldKind doubtful)
    {
        bool isPoint = doubtful == FieldKind.PointOrThousands;
        bool point = fields.Has(column, FieldKind.Point), comma = fields.Has(column, FieldKind.Comma);
        if (given is not null)
            return given.Value;
        // No angle reaches a thousand.
        if (choice.Used[column].IsAngle)
            return isPoint ? DecimalMark.Point : DecimalMark.Comma;
        if (point != comma)
            return point ? DecimalMark.Point : DecimalMark.Comma;
        if (point)
            throw Doubt(column, doubtful);

        (point, comma) = (FileHas(FieldKind.Point), FileHas(FieldKind.Comma));
        // Where thousands are marked, the numbers below a thousand are whole. Where three decimals are written, they
        // are not.
        bool hasWholes = fields.Has(column, FieldKind.Whole) && HasWholeOver(column, 99);
        if (isPoint)
            return point || (!comma && !(hasWholes && layout is TextLayout { Separator: ';' }))
                ? DecimalMark.Point
                : throw Doubt(column, doubtful);
        if (point != comma)
            return point ? DecimalMark.Point : DecimalMark.Comma;
        if (point || hasWholes || layout is not TextLayout { Separator: ';' })
            throw Doubt(column, doubtful);
        notes.Add(NoteCode.DecimalMarkAssumed, $"The commas in {Messages.Quote(choice.Used[column].Name)} were read as "
            + "decimal marks. If they mark thousands, pass --decimal point.");
        return DecimalMark.Comma;
    }

    private bool HasWholeOver(int column, double size)
    {
        for (int row = 0; row < fields.Count; row++)
        {
            if (fields.Kinds[column][row] == FieldKind.Whole && fields.Numbers[column][row] > size
                && !MissingCodes.IsUsual(fields.Numbers[column][row]))
                return true;
        }
        return false;
    }

    private bool FileHas(FieldKind kind) =>
        Enumerable.Range(0, choice.Used.Length).Any(column => fields.Has(column, kind))
            || layout.Columns.Any(column => column.IsNumeric && column.Sample.Any(field => field.Kind == kind));

    private void ReadAsThousands(int column, FieldKind doubtful)
    {
        double[] numbers = fields.Numbers[column];
        for (int row = 0; row < fields.Count; row++)
            numbers[row] = fields.Kinds[column][row] == doubtful ? Math.Round(1000 * numbers[row]) : numbers[row];
        string marks = doubtful == FieldKind.PointOrThousands ? "Points" : "Commas";
        if (given is null)
            notes.Add(NoteCode.DecimalMarkAssumed, $"{marks} in {Messages.Quote(choice.Used[column].Name)} were read "
                + "as marking thousands. If that is wrong, pass --decimal.");
    }

    private InputException Doubt(int column, FieldKind doubtful)
    {
        int row = Array.IndexOf(fields.Kinds[column], doubtful);
        double number = fields.Numbers[column][row];
        string written = number.ToString("F3", CultureInfo.InvariantCulture)
            .Replace('.', doubtful == FieldKind.PointOrThousands ? '.' : ',');
        return Messages.At(layout.Label, fields.LineOf(row),
            $"'{written}' in {Messages.Quote(choice.Used[column].Name)} could be {Messages.Number(number)} or "
                + $"{Messages.Number(Math.Round(1000 * number))}. Give the decimal mark: "
                + "--decimal point or --decimal comma.");
    }
}
