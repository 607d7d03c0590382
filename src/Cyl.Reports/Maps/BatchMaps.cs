using Cyl.Host;
using Cyl.Host.Results;
using Cyl.Host.Utilities;
using Cyl.Reports.Comparison;
using Cyl.Reports.Drawing;
using Cyl.Reports.Pages;
using Cyl.Reports.Tables;

namespace Cyl.Reports.Maps;

/// <summary>The maps of a batch whose items have coordinates.</summary>
internal sealed class BatchMaps(BatchSummary batch, BatchMap map)
{
    private readonly MapFrame frame = new(map.Points.ConvertAll(point => point.Site));
    private readonly DataSummary data = map.Data!;
    private readonly AngleDisplay angles = AngleDisplay.Of(map.Data!);

    public void AddTo(Page page)
    {
        page.Section("Maps");
        if (map.Hidden > 0)
            page.Warning("Not all are drawn.", $"{Text.Count(map.Hidden, "item")} lie where an earlier one does. "
                + "--where chooses one height or level.");
        page.Figures(OfRanking().Concat(OfRows()));
        if (batch.Options.IsScoring
            || batch.Models.Select(model => model.Name).FirstOrDefault(map.Parameters.ContainsKey) is not { } leader)
            return;
        page.Section($"The parameters of {leader}");
        page.Remark("Of the models without components, it wins most often. It is drawn wherever it has a maximum, also "
            + "where another model wins. estimates.csv has every model, with errors.");
        page.Figures(
            map.Parameters[leader].Select((parameter, i) => OfParameter(leader, parameter.Name, parameter.Period, i)));
    }

    private double[] Values(Func<MapPoint, double?> of) => [.. map.Points.Select(point => of(point) ?? double.NaN)];

    private IEnumerable<Figure> OfRanking()
    {
        string criterion = RankingTable.NameOf(batch.Options);
        yield return frame.Draw("The winner", MapClasses.OfNames(map.Points.ConvertAll(point => point.Winner)))
            .Draw("map-winner",
                $"The model with the lowest {criterion} at each place. White places have no data or no ranking.");
        if (map.Points.Exists(point => point.Margin is not null))
        {
            Tick[] limits = [.. BatchSummary.DifferenceLimits.Select(limit => new Tick(limit, Numbers.Exact(limit)))];
            yield return frame.Draw(
                $"Its margin in {criterion}", MapClasses.Between(limits, Values(point => point.Margin)))
                .Draw("map-margin", "How far the second model lies behind. A small margin decides little"
                    + (batch.HasSeries
                        ? ", and on a series the margins overstate the evidence unless they are of clic or clbic."
                        : "."));
        }
        if (!map.Points.Exists(point => point.Adequacy?.MisplacedShare is not null))
            yield break;
        double[] excess = Values(point => 100 * (point.Adequacy?.MisplacedShare - point.Adequacy?.MisplacedByChance));
        Tick[] shares = [.. ((double[])[0, 2, 5, 10, 20]).Select(limit => new Tick(limit, Numbers.Exact(limit)))];
        yield return frame.Draw("Rows misplaced beyond chance (%)", MapClasses.Between(shares, excess))
            .Draw("map-adequacy", "The share of the rows that the best law puts in the wrong sector or class, less "
                + "what chance allows. Dark is good.");
    }

    private IEnumerable<Figure> OfRows()
    {
        double[] directions = Values(point => point.Site.MeanDirection);
        string arrows = data.Sense is null ? " The arrows point along it." : " The arrows show where the flow goes.";
        double turn = data.Sense == DirectionSense.From ? Math.PI : 0;
        AngleDisplay display = data.IsBearing ? new AngleDisplay(AngleUnit.Degrees, IsSigned: false) : angles;
        string sense = data.Sense is { } known ? $", {known.ToString().ToLowerInvariant()}" : "";
        yield return frame.Draw(
                $"Mean direction ({display.Name}{sense})", MapClasses.OfAngles(directions, Math.Tau, display),
                data.IsBearing ? Array.ConvertAll(directions, direction => direction + turn) : null)
            .Draw("map-direction", "The mean direction of the rows." + (data.IsBearing ? arrows : ""));
        yield return frame.Draw(data.ValueUnit is { } unit ? $"Mean value ({unit})" : "Mean value",
            MapClasses.OfNumbers(Values(point => point.Site.MeanValue)))
            .Draw("map-value", "The mean value of the rows.");
    }

    private Figure OfParameter(string model, string name, double? period, int place)
    {
        double[] estimates = Values(point => point.Estimates.GetValueOrDefault(model)?[place]);
        AngleDisplay display = data.IsBearing ? new AngleDisplay(AngleUnit.Degrees, IsSigned: false) : angles;
        Chart chart = period is double turn
            ? frame.Draw($"{name} ({display.Name})", MapClasses.OfAngles(estimates, turn, display))
            : frame.Draw(name, MapClasses.OfNumbers(estimates));
        return chart.Draw(Text.Invariant($"map-parameter-{place + 1}"), $"The estimate of {name} in {model}.");
    }
}
