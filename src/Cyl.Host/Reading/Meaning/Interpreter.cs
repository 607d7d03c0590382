using Cyl.Host.Notes;
using Cyl.Host.Reading.Fields;
using Cyl.Host.Reading.Layout;
using Cyl.Host.Reading.Tables;
using Cyl.Host.Reading.Tracks;
using Cyl.Host.Utilities;

namespace Cyl.Host.Reading.Meaning;

/// <summary>
/// Decides, once for the whole file, what the fields mean: decimal marks, missing codes, the unit, and wrong rows.
/// </summary>
internal sealed class Interpreter(
    TableLayout layout, ColumnChoice choice, FieldTable fields, ReadOptions options, bool arePoints, List<Note> notes)
{
    /// <summary>The file, and the sheet if it has any.</summary>
    public string Label => layout.Label;

    /// <summary>Whether the rows are places at which to evaluate a model, and no sample.</summary>
    public bool ArePoints => arePoints;

    public RowVerdicts Verdicts { get; } = new(fields);

    /// <summary>The unit of the angles. Components and vectors give radians.</summary>
    public AngleScale Scale { get; private set; } =
        new(AngleUnit.Radians, choice.Form == DirectionForm.Vector ? "from the vectors" : "from the components");

    private bool GuessesCodes => options.Missing is null && !arePoints;

    private ReadOnlySpan<double> Weights => choice.HasWeight ? Numbers(choice.Weight) : default;

    public void Run()
    {
        if (fields.Flagged.Count > 0)
            Verdicts.SetAside([.. fields.Flagged], RowVerdicts.Flagged);
        foreach (RowProblem problem in fields.Problems)
            Verdicts.Refuse(problem.Row, "unreadable row", _ => problem.Cause);
        var marks = new DecimalMarks(layout, choice, fields, options.DecimalMark, notes);
        for (int column = 0; column < choice.Used.Length; column++)
        {
            marks.Settle(column);
            if (column < choice.OwnCount && fields.KindsSeen[column] >= 1 << (int)FieldKind.Missing)
                SetAsideWords(column);
            if (choice.Used[column].Missing is { } codes)
                SetAsideListed(column, codes);
        }
        if (options.Count is not null)
            CountShares();
        if (choice.HasWeight)
            CheckWeights();
        if (choice.Used[0].IsAngle)
            ReadAngles();
        for (int column = 0; !arePoints && options.Missing is not [] && column < choice.Used.Length; column++)
        {
            if (!choice.Used[column].IsAngle && column != choice.Weight)
                GuessValueCodes(column);
        }
        ReadAnglesOfCovariates();
        if (choice.IsTrack)
        {
            new MovebankMarks(layout, fields, Verdicts, notes).Apply();
            if (choice.Form == DirectionForm.TrackOnGlobe && GuessesCodes)
                NullIsland.SetAside(fields, Verdicts, notes);
            Scale = new AngleScale(AngleUnit.Radians, "from the positions");
            return;
        }
        if (!arePoints && choice.Form == DirectionForm.Angle)
            new Calms(choice, fields, Verdicts, notes).SetAside(options.Calm ?? 0, Scale);
        if (choice.Used[0].IsAngle
            && Array.Exists(
                choice.Used[0].Column.Sample, field => field is { Kind: FieldKind.Clock, Text.Length: > 12 }))
            notes.Add(NoteCode.UnitAssumed, $"The angle is the time of day in {Messages.Quote(choice.Used[0].Name)}, "
                + "as written. Dates and time zones are ignored.");
        if (options.Missing is not null && choice.Used[0].IsAngle)
            NoteListedAngles();
        if (!arePoints && choice.Form == DirectionForm.Angle && Verdicts.OfRow[^1] == 0
            && Oddities.EndsInSummary(Numbers(0), Numbers(1)))
            notes.Add(NoteCode.SummaryRow, Text.Invariant($"Line {fields.LineOf(fields.Count - 1)} counted as data, ")
                + "but looks like the total or the mean of the rows above it. If it is, remove it.");
    }

    private Span<double> Numbers(int column) => fields.Numbers[column].AsSpan(0, fields.Count);

    private string Role(int column) => column >= choice.OwnCount ? "covariate"
        : choice.IsTrack ? "position" :
        column == choice.Weight ? "weight"
        : column == choice.Value ? "value"
        : choice.Form == DirectionForm.Angle ? "angle"
        : "direction";

    private void SetAsideWords(int column)
    {
        // In the order of the kinds from Missing on.
        ushort[] byKind =
        [
            Verdicts.Reason($"missing {Role(column)}"), Verdicts.Reason("variable direction"),
            Verdicts.Reason(DataSet.Calm),
            Verdicts.Reason("unreadable row"),
        ];
        FieldKind[] kinds = fields.Kinds[column];
        for (int row = 0; row < fields.Count; row++)
        {
            if (kinds[row] >= FieldKind.Missing)
                Verdicts.SetAside(row, byKind[kinds[row] - FieldKind.Missing]);
        }
    }

    private void SetAsideListed(int column, IReadOnlyList<string> codes)
    {
        foreach (string code in codes)
        {
            if (new SampleField(code) is { IsNumber: true } field)
                SetAsideCode(column, field.Number);
        }
    }

    // 99 may mean a missing speed and yet be a real direction.
    private void NoteListedAngles()
    {
        foreach (string code in options.Missing!)
        {
            if (new SampleField(code) is { IsNumber: true, Number: > 0 } field && field.Number <= Scale.Limit
                && Verdicts.Reasons.Contains(CodeReason(0, field.Number)))
                notes.Add(NoteCode.MissingCode, $"--missing {code} also set aside rows whose angle is {code}. "
                    + $"To keep those, write the code as COLUMN={code}.");
        }
    }

    private string Rows(double count) =>
        Text.Count((long)count, "row") + (choice.IsGrouped ? " of the whole file" : "");

    private string CodeReason(int column, double code) => $"{Role(column)} coded {Messages.Number(code)}";

    private void SetAsideCode(int column, double code)
    {
        Span<double> numbers = Numbers(column);
        ushort reason = 0;
        for (int row = 0; row < numbers.Length; row++)
        {
            if (numbers[row] != code || fields.Kinds[column][row] > FieldKind.Degrees)
                continue;
            reason = reason == 0 ? Verdicts.Reason(CodeReason(column, code)) : reason;
            numbers[row] = double.NaN;

            // A row that lacks a covariate is set aside later, since its position still counts.
            if (column < choice.OwnCount)
                Verdicts.SetAside(row, reason);
        }
    }

    private void TakeAsCode(int column, double code, double count)
    {
        SetAsideCode(column, code);
        notes.Add(NoteCode.MissingCode, $"{Messages.Number(code)} in {Messages.Quote(choice.Used[column].Name)} was "
            + $"taken as a code for a missing {Role(column)} ({Rows(count)}). --missing overrides this guess.");
    }

    private void CountShares()
    {
        double[] weights = fields.Numbers[choice.Weight];
        int[] rows = [.. Enumerable.Range(0, fields.Count).Where(row => weights[row] >= 0)];

        // Rounding goes up the classes, so that it keeps the weight of the tail.
        if (choice.Value >= 0)
            rows = [.. rows.OrderBy(row => fields.Numbers[choice.Value][row])];
        double[] amounts = Array.ConvertAll(rows, row => weights[row]);
        bool areShares = !Array.TrueForAll(amounts, double.IsInteger);
        foreach ((int row, double count) in rows.Zip(Shares.ToCounts(amounts, areShares, options.Count, Label, notes)))
            weights[row] = count;
    }

    private void CheckWeights()
    {
        Span<double> weights = Numbers(choice.Weight);
        double total = 0;
        for (int row = 0; row < weights.Length; row++)
        {
            if (double.IsNaN(weights[row]) || (weights[row] >= 0 && double.IsInteger(weights[row])))
            {
                total += weights[row] > 0 ? weights[row] : 0;
                continue;
            }
            string remedy = weights[row] > 0 ? " If these are shares, give the number of observations: --count N." : "";
            Refuse(row, choice.Weight, "weight not a count",
                $"is not a count: --weight takes whole numbers from 0 up.{remedy}");
            weights[row] = double.NaN;
        }
        if (total > ReadLimits.Weight)
            throw new InputException($"{layout.Label}: the weights add up to more than the limit of "
                + $"{Text.Count((long)ReadLimits.Weight, "row")}.");
    }

    private void GuessValueCodes(int column)
    {
        var profile = new ColumnProfile(Numbers(column), Weights, findsCodes: true);
        for (int i = 0; i < MissingCodes.Usual.Length; i++)
        {
            double code = MissingCodes.Usual[i], count = profile.CodeCounts[i];
            bool isCode = count > 0 && MissingCodes.IsValueCode(code, count, profile, Numbers(column));
            // Whoever lists one code may not know of another, so it gets a note.
            if (isCode && GuessesCodes)
                TakeAsCode(column, code, count);
            else if (isCode
                || (count > 0 && (code != -1 || column == choice.Value) && MissingCodes.IsDoubtful(code, profile)))
                NoteKept(column, code, count);
        }
        foreach (double end in (ReadOnlySpan<double>)[profile.Low, profile.High])
        {
            if (Oddities.RepeatsFarOut(end, profile, Numbers(column)) is > 0 and int count)
                NoteKept(column, end, count);
        }
    }

    private void NoteKept(int column, double code, double count) => notes.Add(NoteCode.DoubtfulValue,
        $"{Messages.Number(code)} in {Messages.Quote(choice.Used[column].Name)} ({Rows(count)}) lies outside the other "
            + "values but was kept as real. If it marks a missing value, list it with --missing.");

    private void ReadAngles()
    {
        var profiles = new ColumnProfile[choice.DirectionCount];
        var units = new AngleUnits[profiles.Length];
        AngleScale? stated = null;
        for (int column = 0; column < profiles.Length; column++)
        {
            profiles[column] = new ColumnProfile(Numbers(column), Weights, GuessesCodes);
            units[column] = new AngleUnits(layout.Label, fields, choice.Used[column], column, profiles[column], notes);
            AngleScale? own = choice.IsTrack
                ? new(AngleUnit.Degrees, "as positions are")
                : units[column].Stated(options.Unit);
            if (stated is not null && own is not null && own.Unit != stated.Unit)
                throw new InputException($"{layout.Label}: the longitude is in {stated.Name} but the latitude in "
                    + $"{own.Name}. Convert one of them.");
            stated ??= own;
        }
        if (stated?.Unit == AngleUnit.Hours && profiles is [{ IsWhole: true, Low: >= 0, High: > 360 and <= 2400 }]
            && TryReadAsHhmm())
            profiles[0] = new ColumnProfile(Numbers(0), Weights, GuessesCodes);
        // No latitude in radians is above π/2.
        Scale = stated ?? (profiles is [_, { Largest: > 1.571 }]
            ? new AngleScale(AngleUnit.Degrees, "from the range")
            : units[0].FromRange(arePoints));
        for (int column = 0; column < profiles.Length; column++)
            CheckAngles(column, profiles[column], Scale);
    }

    // They are in the unit of the angles, if a column gave those.
    private void ReadAnglesOfCovariates()
    {
        for (int column = choice.OwnCount; column < choice.Used.Length; column++)
        {
            if (!choice.Used[column].IsAngle)
                continue;
            var profile = new ColumnProfile(Numbers(column), Weights, GuessesCodes);
            var units = new AngleUnits(layout.Label, fields, choice.Used[column], column, profile, notes);
            AngleScale scale = choice.Form == DirectionForm.Angle
                ? Scale
                : units.Stated(null) ?? units.FromRange(arePoints);
            CheckAngles(column, profile, scale);
            Directions.ToRadians(fields.Numbers[column], scale);
        }
    }

    // One wild field among plain hours must not turn them into minutes past midnight.
    private bool TryReadAsHhmm()
    {
        Span<double> times = Numbers(0);
        int lead = 0;
        foreach (double time in times)
        {
            if (double.IsNaN(time) || MissingCodes.IsUsual(time))
                continue;
            if (time % 100 >= 60)
                return false;
            lead += time >= 100 ? 1 : -1;
        }
        if (lead <= 0)
            return false;
        foreach (ref double time in times)
            time = MissingCodes.IsUsual(time) ? time : Math.Floor(time / 100) + time % 100 / 60;
        notes.Add(NoteCode.UnitAssumed,
            $"{Messages.Quote(choice.Used[0].Name)} was read as clock times without a colon: 1430 is 14:30.");
        return true;
    }

    private void CheckAngles(int column, ColumnProfile profile, AngleScale scale)
    {
        bool isLatitude = column == 1;
        double limit = !isLatitude ? scale.Limit : scale.Unit == AngleUnit.Radians ? 1.571 : scale.Turn / 4;
        for (int i = 0; i < MissingCodes.Usual.Length; i++)
        {
            if (profile.CodeCounts[i] > 0
                && MissingCodes.IsAngleCode(MissingCodes.Usual[i], profile.CodeCounts[i], profile, limit))
                TakeAsCode(column, MissingCodes.Usual[i], profile.CodeCounts[i]);
        }
        if (profile.Largest > limit)
            RefuseBeyond(column, limit, isLatitude, scale);
    }

    private void RefuseBeyond(int column, double limit, bool isLatitude, AngleScale scale)
    {
        string cause = choice.IsTrack && column == 0
            ? "is no longitude in degrees. For projected positions, such as UTM, use --track."
            : isLatitude ? $"is beyond a pole, in {scale.Name}. Are longitude and latitude swapped?"
            : $"is beyond a full turn, in {scale.Name} ({scale.Source}). If it marks a missing angle, list "
                + "it with --missing.";
        Span<double> angles = Numbers(column);
        for (int row = 0; row < angles.Length; row++)
        {
            if (Math.Abs(angles[row]) > limit)
                Refuse(row, column, isLatitude ? "latitude beyond a pole" : "angle beyond a full turn", cause);
        }
    }

    private void Refuse(int row, int column, string reason, string cause) => Verdicts.Refuse(row, reason, at =>
        $"{Messages.Number(fields.Numbers[column][at])} in {Messages.Quote(choice.Used[column].Name)} {cause}");
}
