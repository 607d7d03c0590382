using Cyl.Host.Notes;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Host;

// Setting zeros and calms aside, for every model alike.
public sealed partial class DataSet
{
    /// <summary>The reasons under which low values are set aside.</summary>
    internal const string ZeroValue = "zero value", Calm = "calm";

    /// <summary>The number of rows that were set aside for their low value.</summary>
    internal static long Calms(DataSummary summary) =>
        summary.SetAside.GetValueOrDefault(Calm) + summary.SetAside.GetValueOrDefault(ZeroValue);

    /// <summary>The rows to score under one model.</summary>
    internal DataSet For(Support support) => support == Support.Positive ? ForPositiveModels() : this;

    /// <summary>
    /// The rows to score if a model of positive values is compared: zeros are set aside, unless some value is negative.
    /// </summary>
    internal DataSet ForPositiveModels() => Smallest() == 0
        ? Above(0, ZeroValue, "a value of zero, where models of positive values have no density,")
        : this;

    /// <summary>The rows to score under a mass at zero.</summary>
    /// <exception cref="InputException">They lie on the sphere.</exception>
    internal DataSet WithZeros()
    {
        if (Sample.CountsZeros)
            return this;
        if (Sample.Points.IsSpherical)
            throw new InputException(
                "--zero-mass is for a single angle: a mass at zero on the sphere is not supported.");

        Sample sample = Sample.WithZeros();
        long Zeros(Func<int, bool> holds) => (long)Enumerable.Range(0, sample.Count)
            .Where(row => sample.CellOf(row) == RowCell.Zero && holds(row)).Sum(sample.Points.Weight);
        DataSummary summary = Summary with
        {
            Zeros = Zeros(_ => true),
            Rounding = Summary.Rounding is { } taken
                ? taken with { WithoutAngle = taken.WithoutAngle - Zeros(row => !Sample.CellOf(row).HasAngle) }
                : null,
        };
        return new DataSet(sample, summary, NoteDetails) { Inputs = Inputs };
    }

    /// <summary>Sets aside the values up to a threshold, unless some value is negative.</summary>
    internal DataSet WithoutCalms(double threshold) => Smallest() switch
    {
        < 0 => Noting(NoteCode.CalmIgnored, "--calm was not applied, because some values are negative."),
        double smallest when smallest > threshold => this,
        _ => Above(threshold, Calm, $"a value of {Messages.Number(threshold)} or less"),
    };

    private double Smallest()
    {
        double smallest = double.PositiveInfinity;
        foreach (double value in Sample.Points.Values)
            smallest = value < smallest ? value : smallest;
        return smallest;
    }

    private DataSet Above(double threshold, string reason, string description)
    {
        Observations points = Sample.Points;
        Sample kept = Sample.Where(row => points.Values[row] > threshold);
        long used = (long)kept.Size, dropped = Summary.Used - used;
        var setAside = new Dictionary<string, long>(Summary.SetAside)
        {
            [reason] = Summary.SetAside.GetValueOrDefault(reason) + dropped,
        };
        string share = Text.Invariant($"{100.0 * dropped / Summary.Used:0.0#}% of the usable rows");
        string note = $"{Text.Count(dropped, "row")} ({share}) with {description} {(dropped == 1 ? "was" : "were")} "
            + "set aside for every model alike."
            + (reason == ZeroValue && !points.IsSpherical ? " --zero-mass counts them." : "");
        if (!Sample.IsAsRecorded)
        {
            Sample low = Sample.Where(row => points.Values[row] <= threshold);
            Omissions earlier = Sample.Omissions, omissions = earlier with
            {
                HasCalms = true,
                Rows = points.IsSpherical ? null : WrittenRows.Of(low.Points).Concat(earlier.Rows),
                Covariates = earlier.Covariates is { } others ? low.Covariates!.Concat(others) : low.Covariates,
            };
            kept = new Sample(kept.Points, kept.Order, omissions).WithCovariates(kept.Covariates);
        }
        DataSummary summary = Summary with { Used = used, SetAside = setAside };
        return new DataSet(kept, summary, [.. NoteDetails, new Note(NoteCode.LowValuesSetAside, note)])
        {
            Inputs = Inputs is null ? null : InputRow.Keeping(Inputs, row => points.Values[row] > threshold, reason),
        };
    }
}
