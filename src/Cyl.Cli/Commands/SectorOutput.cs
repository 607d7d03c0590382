using Cyl.Host;
using Cyl.Host.Utilities;
using Cyl.Reports.Formats;
using Cyl.Reports.Tables;

namespace Cyl.Cli.Commands;

/// <summary>The output of <c>describe --sectors</c>.</summary>
internal sealed class SectorOutput(DistributionProperties properties, DataSet? data, int count)
{
    private static readonly (string Field, string Heading, Func<Sector, double?> Of)[] Quantities =
    [
        ("share", "Share", sector => sector.Share),
        ("mean", "Mean", sector => sector.Mean),
        ("meanCube", "Mean cube", sector => sector.MeanCube),
        ("weibullShape", "Weibull k", sector => sector.WeibullShape),
        ("weibullScale", "Weibull A", sector => sector.WeibullScale),
    ];

    // In both, the whole circle follows the sectors.
    private readonly Sector[] model = [.. properties.Sectors(count), .. properties.Sectors(1)];
    private readonly Sector[]? sample = data is null ? null : [.. Sector.Of(data, count), .. Sector.Of(data, 1)];

    public Table ToTable()
    {
        var table = new Table("Sectors",
            [
                Column.Left("Centre"), Column.Left("Of"),
                .. Quantities.Select(quantity => new Column(quantity.Heading, Align.Point)),
            ])
        { KeyColumns = 2 };
        static IEnumerable<Cell> Cells(Sector sector) =>
            Quantities.Select(quantity => quantity.Of(sector) is double figure ? PropertyOutput.Show(figure) : "none");
        for (int i = 0; i <= count; i++)
        {
            string sector = i == count ? "All" : Text.Invariant($"{double.RadiansToDegrees(model[i].Centre):0.##}");
            table.Add([sector, "model", .. Cells(model[i])]);
            if (sample is not null)
                table.Add([Cell.Empty, "sample", .. Cells(sample[i])]);
        }
        table.Footnotes.Add(
            "Centres are in degrees. The Weibull, with shape k and scale A, has the sector's mean and mean cube.");
        if (data?.Summary.Rounding is not null)
        {
            table.Footnotes.Add("In the sample, a row counts at the middle of its range, and is shared among the "
                + "sectors that it may lie in. A sector with rows of an open class has no means.");
        }
        if (model[count].MeanCube / sample?[count].MeanCube is double ratio and > 0 and < double.PositiveInfinity)
        {
            string side = ratio < 1 ? "below" : "above";
            table.Footnotes.Add(
                $"The model's mean cube is {Numbers.Percent(Math.Abs(ratio - 1))} {side} the sample's.");
        }
        return table;
    }

    /// <summary>The last row, which has no centre, is the whole circle.</summary>
    public string ToCsv()
    {
        Sector[][] sides = sample is null ? [model] : [model, sample];
        IEnumerable<string> headings = Quantities.Select(quantity => quantity.Field);
        if (sample is not null)
            headings =
                headings.Concat(headings.Select(field => $"sample{char.ToUpperInvariant(field[0])}{field[1..]}"));
        var table = new Table("", [new("centre"), .. headings.Select(heading => new Column(heading))]);
        for (int i = 0; i <= count; i++)
        {
            table.Add([Cell.Exact(i == count ? null : model[i].Centre),
                .. sides.SelectMany(side => Quantities.Select(quantity => Cell.Exact(quantity.Of(side[i]))))]);
        }
        return CsvFormat.Write(table);
    }

    /// <summary>Adds the model's sectors to the JSON of a description, and the sample's to its <c>sample</c>.</summary>
    public void AddTo(OrderedDictionary<string, object?> fields)
    {
        Add(fields, model);
        if (sample is not null)
            fields["sample"] = Add(fields["sample"] as OrderedDictionary<string, object?> ?? [], sample);
    }

    private OrderedDictionary<string, object?> Add(OrderedDictionary<string, object?> fields, Sector[] side)
    {
        fields["sectors"] = side[..count];
        fields["wholeCircle"] = side[count];
        return fields;
    }
}
