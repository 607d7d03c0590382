using Cyl.Host.Notes;
using Cyl.Host.Reading.Fields;
using Cyl.Host.Reading.Layout;
using Cyl.Host.Utilities;

namespace Cyl.Host.Reading.Meaning;

/// <summary>
/// The unit of a column of angles, and how it was decided. Tens of degrees are degrees with a factor.
/// </summary>
internal sealed record AngleScale(AngleUnit Unit, string Source, double Factor = 1)
{
    /// <summary>A full turn in the file's own numbers.</summary>
    public double Turn => Unit switch { AngleUnit.Degrees => 360 / Factor, AngleUnit.Hours => 24, _ => Math.Tau };

    /// <summary>The largest angle that is not beyond a full turn.</summary>
    public double Limit => Unit == AngleUnit.Radians ? AngleUnits.RoundedTurn : Turn;

    public string Name => Factor == 1 ? Unit.ToString().ToLowerInvariant() : "tens of degrees";
}

/// <summary>Decides the unit of angles: from the flag, then the header, then the range.</summary>
internal sealed class AngleUnits(
    string label, FieldTable fields, UsedColumn used, int column, ColumnProfile profile, List<Note> notes)
{
    /// <summary>2π, as a file with one decimal writes it.</summary>
    public const double RoundedTurn = 6.3;

    private const string TensHint = "If they are tens of degrees, pass --unit deg10.";

    private string Name => Messages.Quote(used.Name);

    /// <summary>The unit that the flag, the fields' own form or the header gives; null if none does.</summary>
    public AngleScale? Stated(AngleUnit? flag)
    {
        AngleScale? written = fields.Has(column, FieldKind.Compass) ? new(AngleUnit.Degrees, "from the compass points")
            : fields.Has(column, FieldKind.Degrees) ? new(AngleUnit.Degrees, "from the degree signs")
            : fields.Has(column, FieldKind.Clock) ? new(AngleUnit.Hours, "from the clock times")
            : null;
        if (written?.Unit == AngleUnit.Degrees && fields.Has(column, FieldKind.Clock))
            throw new InputException($"{label}: {Name} holds both directions and clock times.");
        if (written is not null && flag is not null && flag != written.Unit)
            throw new InputException(
                $"{label}: {Name} is in {written.Name} ({written.Source}), but --unit says otherwise.");
        if (written is not null)
            return written;
        if (flag == AngleUnit.TensOfDegrees)
            return new AngleScale(AngleUnit.Degrees, $"{DataSummary.InTens} the file's numbers, from --unit", 10);

        AngleUnit? header = UnitNames.OfAngle(used.Column.Unit) ?? UnitNames.OfAngle(used.Column.Header);
        bool tens = (UnitNames.SaysTens(used.Column.Header) || UnitNames.SaysTens(used.Column.Unit))
            && flag is null or AngleUnit.Degrees;
        if (tens && (flag is null || profile.Largest <= 36))
        {
            notes.Add(NoteCode.UnitAssumed, $"{Name} is in tens of degrees, as its header says: 27 was read as 270°.");
            return new AngleScale(AngleUnit.Degrees, "from the header", 10);
        }
        if ((flag ?? header) is not { } unit)
            return null;
        var scale = new AngleScale(unit, flag is null ? "from the header" : "from --unit");
        if (header is not null && header != unit)
            notes.Add(NoteCode.UnitAssumed,
                $"{Name} was read in {scale.Name}, as --unit says, although its header gives another unit.");
        else if (flag is null && unit == AngleUnit.Degrees && fields.Count >= 10
            && profile.Largest is > 0 and <= RoundedTurn)
            notes.Add(NoteCode.UnitAssumed,
                $"The header of {Name} says degrees, but no angle is above 6.3. If they are radians, pass --unit rad.");
        else if (flag is null && unit == AngleUnit.Degrees && CouldBeTens())
            notes.Add(NoteCode.UnitAssumed,
                $"The angles in {Name} are whole numbers up to 36 and were read as degrees. {TensHint}");
        return scale;
    }

    /// <summary>The unit that the numbers leave no real doubt about.</summary>
    public AngleScale FromRange(bool arePoints)
    {
        double largest = profile.Largest;
        if (largest <= RoundedTurn && (arePoints || !profile.IsWhole || largest == 0))
            return new AngleScale(AngleUnit.Radians, "from the range");
        // One wild field must not turn radians or hours into degrees.
        if (largest > 24 && !CouldBeTens() && (arePoints || ShareOver(24) > 0.05))
            return new AngleScale(AngleUnit.Degrees, "from the range");
        string range = largest > 24 && !CouldBeTens()
            ? $"nearly all are below 24, but they reach {Messages.Number(largest)}"
            : $"they run from {Messages.Number(profile.Low)} to {Messages.Number(profile.High)}";
        string tens = CouldBeTens() ? $" {TensHint}" : "";
        throw new InputException(
            $"{label}: the unit of the angles in {Name} is not clear: {range}. Pass --unit deg, rad or hours.{tens}");
    }

    private bool CouldBeTens() =>
        profile.IsWhole && profile.Low >= 0 && profile.High is > 24 and <= 36 && fields.Count >= 10;

    // Zeros are left out, since calms are written with them.
    private double ShareOver(double size)
    {
        int over = 0, all = 0;
        foreach (double angle in fields.Numbers[column].AsSpan(0, fields.Count))
        {
            over += Math.Abs(angle) > size && Math.Abs(angle) <= profile.Largest ? 1 : 0;
            all += Math.Abs(angle) > 0 && Math.Abs(angle) <= profile.Largest ? 1 : 0;
        }
        return (double)over / all;
    }
}
