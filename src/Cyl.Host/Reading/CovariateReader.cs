using Cyl.Host.Reading.Bytes;
using Cyl.Host.Reading.Fields;
using Cyl.Host.Reading.Layout;
using Cyl.Host.Reading.Meaning;
using Cyl.Host.Reading.Times;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Host.Reading;

/// <summary>
/// Reads covariates at which to take a model. Unlike data, they may be one column or hold no number, so their header is
/// found by the names that it must have.
/// </summary>
/// <param name="label">Names them in messages.</param>
/// <param name="wanted">
/// The model's covariates, as <see cref="ReadOptions.Covariates"/> lists them, and its times.
/// </param>
/// <param name="fit">The rows that the model was fitted to, if any.</param>
internal sealed class CovariateReader(string label, IReadOnlyList<string> wanted, DataSummary? fit)
{
    private const string Time = "time", Separators = "\t;|, ";

    // The header may stand below so many lines of a preamble.
    private const int MaxPreamble = 200;

    private readonly string[] names = [.. wanted.Select(entry => CovariateChoice.Parse(entry).Name).Distinct()];

    private bool NeedsTime => names.Any(name => name is CovariateColumn.TimeOfDay or CovariateColumn.TimeOfYear);

    /// <summary>
    /// One row, with angles in radians. A name that the model lacks is kept, for the model to refuse.
    /// </summary>
    /// <exception cref="InputException">A time cannot be read.</exception>
    public Covariates Read(IEnumerable<(string Name, string Text)> entries)
    {
        TableColumn[] columns =
            [.. entries.Select((entry, i) => new TableColumn(i, entry.Name, null, [new(entry.Text)]))];
        TableColumn[] ofTime = TimeIn(columns);
        return Gather(
            columns.Except(ofTime).Select(column => Parse(column.Header, column)), ofTime, _ => label, count: 1);
    }

    /// <summary>A row for each line below the header. Other columns are ignored.</summary>
    /// <exception cref="InputException">No header names a covariate, or a line or a time cannot be read.</exception>
    public Covariates Read(Stream stream) => CovariatesOf(ReadTable(stream, names));

    /// <summary>The same with the fit's own columns of angles and values, as far as the file has them.</summary>
    /// <param name="stream">The file.</param>
    /// <param name="unit">That of its angles; null for the fit's.</param>
    /// <exception cref="InputException">No header names one of these columns, or a field cannot be read.</exception>
    public NewRows ReadWithResponses(Stream stream, AngleUnit? unit)
    {
        string[] direction = [.. fit?.DirectionColumns ?? ["angle"]];
        string? value = fit is null ? "value" : fit.ValueColumn;
        Table table = ReadTable(stream, [.. direction.Append(value).OfType<string>(), .. names]);
        TableColumn? Find(string? name) =>
            name is null ? null : TableColumn.Named(name, table.Columns).FirstOrDefault();
        double[] Numbers(TableColumn column, Func<SampleField, double?> numberOf) =>
        [
            .. column.Sample.Select((field, row) =>
                field.IsBlank || field.Kind is FieldKind.Missing or FieldKind.Variable
                    ? double.NaN
                    : numberOf(field) ?? throw Messages.At(label, table.Lines[row], $"{Messages.Quote(field.Text)} in "
                        + $"{Messages.Quote(column.Name)} is no number, or is beyond a full turn.")),
        ];
        double[] Plain(TableColumn column) => Numbers(column, field => field.IsNumber ? field.Number : null);
        double[]? angles = Array.ConvertAll(direction, Find) switch
        {
            [{ } own] => Numbers(own, field => InRadians(field, unit)),
            [{ } east, { } north] when value is null => [.. Plain(east).Zip(Plain(north), Math.Atan2)],
            _ => null,
        };
        return new NewRows(table.Lines, CovariatesOf(table), angles, Find(value) is { } values ? Plain(values) : null);
    }

    private double? InRadians(SampleField field, AngleUnit? given)
    {
        bool isInTens = fit?.AngleUnitSource.StartsWith(DataSummary.InTens, StringComparison.Ordinal) == true;
        AngleUnit? unit = field.Kind switch
        {
            FieldKind.Compass or FieldKind.Degrees => AngleUnit.Degrees,
            FieldKind.Clock => AngleUnit.Hours,
            _ when field.IsNumber =>
                given ?? (isInTens ? AngleUnit.TensOfDegrees : fit?.AngleUnit ?? AngleUnit.Radians),
            _ => null,
        };
        AngleScale? scale = unit == AngleUnit.TensOfDegrees ? new(AngleUnit.Degrees, "", 10)
            : unit is { } known ? new(known, "")
            : null;
        return Math.Abs(field.Number) <= scale?.Limit ? Directions.ToRadians([field.Number], scale)[0] : null;
    }

    private Covariates CovariatesOf(Table table) => Gather(
        from name in names
        from column in TableColumn.Named(name, table.Columns).Take(1)
        select InRadians(Parse(name, column)),
        TimeIn(table.Columns), row => Text.Invariant($"{label}, line {table.Lines[row]}"), table.Lines.Length);

    private Table ReadTable(Stream stream, string[] sought)
    {
        List<SampleLine> lines = LinesOf(stream);
        int Matches(TableColumn[] columns) =>
            sought.Count(name => TableColumn.Named(name, columns).Length > 0) + TimeIn(columns).Length;
        (int top, char separator, TableColumn[] header) = lines.Take(MaxPreamble)
            .SelectMany((line, i) => Separators.Select(mark => (i, mark, Columns: HeaderOf(line, mark))))
            .OrderByDescending(reading => Matches(reading.Columns))
            .FirstOrDefault((0, ',', []));
        if (Matches(header) == 0)
            throw new InputException(
                $"{label}: no header names a column of the model, which has {Messages.Some(sought)}.");

        SampleLine[] rows = [.. lines.Skip(top + 1).Where(line => !line.IsComment)];
        SampleField[][] fields = Array.ConvertAll(rows, line => line.Split(separator));
        if (Array.FindIndex(fields, row => row.Length > header.Length && !row[header.Length].IsBlank)
            is >= 0 and int wide)
            throw Messages.At(label, rows[wide].Number, $"the line has more fields than the header's {header.Length}.");
        if (rows.Length == 0)
            throw new InputException($"{label}: there are no rows below the header.");

        TableColumn Filled(TableColumn column) => new(column.Index, column.Header, null,
            Array.ConvertAll(fields, row => row.ElementAtOrDefault(column.Index) ?? SampleField.Blank));
        return new Table(Array.ConvertAll(header, Filled), Array.ConvertAll(rows, line => line.Number));
    }

    private static TableColumn[] HeaderOf(SampleLine line, char separator) =>
        [.. line.Split(separator).Select((field, i) => new TableColumn(i, field.Text.Trim('"'), null, []))];

    private static CovariateColumn Parse(string name, TableColumn column) =>
        CovariateChoice.HoldsText(column, isFactor: true)
            ? CovariateColumn.OfTexts(name, Array.ConvertAll(
                column.Sample, field => field.Kind == FieldKind.Missing || field.IsBlank ? null : field.Text))
            : new CovariateColumn(
                name, Array.ConvertAll(column.Sample, field => field.IsNumber ? field.Number : double.NaN));

    // A file's angles are in the unit of the fit's own, unless they reach beyond a full turn of radians.
    private CovariateColumn InRadians(CovariateColumn column)
    {
        AngleUnit unit =
            fit?.AngleUnit is null or AngleUnit.Radians && column.Values.Any(angle => Math.Abs(angle) > Math.Tau + 0.01)
                ? AngleUnit.Degrees
                : fit?.AngleUnit ?? AngleUnit.Radians;
        return wanted.Select(CovariateChoice.Parse).Contains((column.Name, true, false)) && column.Levels is null
            ? column with { Values = Directions.ToRadians(column.Values, new AngleScale(unit, "")), IsAngle = true }
            : column;
    }

    private List<SampleLine> LinesOf(Stream stream)
    {
        using var container = new Container(label);
        using var bytes = new MemoryStream();
        container.Open(stream).CopyTo(bytes);
        if (container.IsWorkbook || container.IsNetCdf)
            throw new InputException($"{label}: covariates are read from a file of text. Save them as CSV.");

        ReadOnlySpan<byte> text = bytes.GetBuffer().AsSpan(0, (int)bytes.Length);
        string[] lines = CodePages.Decode(text, CodePages.Choose(text, names)).ReplaceLineEndings("\n").Split('\n');
        return [.. lines.Select((line, i) => new SampleLine(line, i + 1, 0, CommentRule.SpacedMark))
            .Where(line => !line.IsBlankOrRule)];
    }

    private TableColumn[] TimeIn(TableColumn[] columns)
    {
        IReadOnlyList<string>? times = fit?.Times?.Columns;
        TableColumn[] own = [.. (times ?? []).SelectMany(name => TableColumn.Named(name, columns).Take(1))];
        return !NeedsTime ? []
            : own.Length > 0 && own.Length == times!.Count ? own
            : [.. TableColumn.Named(Time, columns).Take(1)];
    }

    private Covariates Gather(
        IEnumerable<CovariateColumn> columns, TableColumn[] ofTime, Func<int, string> placeOf, int count)
    {
        List<CovariateColumn> found = [.. columns];
        if (ofTime.Length > 0)
        {
            var time = new TimeColumns(ofTime, order: null, label);
            double[] seconds = time.Sampled();
            if ((time.IsCalendar ? Array.FindIndex(seconds, double.IsNaN) : 0) is >= 0 and int row)
                throw new InputException($"{placeOf(row)}: write the time as 14:00, or as 2024-06-09T14:00.");
            found.AddRange(CovariateColumn.OfTimes(seconds, step: 0).Take(time.LacksDate ? 1 : 2));
        }

        return new Covariates([.. found], RowOrder.Unbroken(count), placeOf);
    }

    private sealed record Table(TableColumn[] Columns, int[] Lines);
}
