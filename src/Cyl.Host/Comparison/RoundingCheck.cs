using System.Globalization;
using Cyl.Numerics;

namespace Cyl.Host;

/// <summary>
/// For rows that were taken as exact points: climbs from the winner's fit to its fit as recorded, and says if the two are more than a
/// standard error apart.
/// </summary>
/// <param name="data">The rows, and those that were left out.</param>
/// <param name="sample">The rows as they were fitted.</param>
/// <param name="settings">The time limit.</param>
internal sealed class RoundingCheck(DataSet data, Sample sample, FitSettings settings)
{
    // In standard errors, rounding to a share c of the spread moves a scale by about c²√n / 17, and leaving out m light winds moves a
    // shape by up to 5m / √n. Far below one, there is no need to look.
    private const double LeastCoarseness = 1, LeastOmitted = 0.1;

    // Enough distinct rows to give a shift to a few percent of itself.
    private const int MostRows = 2048, MostOmitted = 256;

    // A climb that has this much left to gain is within a seventh of a standard error, and its last step leaves far less.
    private const double Tolerance = 0.01;
    private const int MostSteps = 12, MostNamed = 3;

    /// <summary>Both arrays are in the order of the lineup. A winner without standard errors leaves its place to the next.</summary>
    public void AddTo(List<Note> notes, ModelResult[] models, Fit[] fits)
    {
        if (sample.IsAsRecorded || sample.Points.IsSpherical || !(IsCoarse(sample.Recording.Coarseness) || OmitsMany()))
            return;
        int place = -1;
        for (int i = 0; i < models.Length; i++)
        {
            // The check thins the rows and puts the omitted ones last, which a chain cannot bear.
            bool serves = models[i].Covariance is not null && !RegimeModel.IsChain(fits[i].Model);
            if (serves && (place < 0 || models[i].Rank < models[place].Rank))
                place = i;
        }
        if (place < 0)
            return;
        (ModelResult best, Fit fit) = (models[place], fits[place]);
        try
        {
            if (settings.Guarded(fit.Model, cancellation => Warning(best, fit, cancellation)) is { } text)
                notes.Add(NoteCode.RoundingMatters, best.Name, text);
        }
        catch (Exception error) when (settings.IsTrouble(error))
        {
            // Nobody asked for this fit, so a plugin that cannot give it only goes without.
        }
    }

    // All the rows if they are few; otherwise some of them, evenly spread, with the same total weight.
    private static Observations Thinned(Observations rows, int most)
    {
        if (rows.Count <= most)
            return rows;
        var weights = new double[most];
        Array.Fill(weights, rows.TotalWeight / most);
        return rows.Take(EvenRows.Proportional(rows, most), weights);
    }

    private static double[]? Climb(Problem problem, double[] start, CancellationToken cancellation)
    {
        var space = new SearchSpace(problem);
        var objective = new Objective(space, problem.Likelihood(), problem.Size, cancellation);
        Summit summit = new Newton(objective).Climb(space.ToSearch(start), Tolerance, MostSteps);
        return double.IsFinite(summit.Value) ? space.Canonical(objective.Parameters(summit.Point)) : null;
    }

    // To three digits, or as many more as show the difference.
    private static string Change(string name, double recorded, double reported)
    {
        double size = Math.Max(Math.Abs(recorded), Math.Abs(reported));
        double lastPlace = Math.Floor(Math.Log10(Math.Min(size / 100, Math.Abs(recorded - reported))));
        string format = lastPlace is < -8 or > 8 ? "G4" : Text.Invariant($"F{Math.Max(-lastPlace, 0)}");
        string Show(double number) => number.ToString(format, CultureInfo.InvariantCulture);
        return $"{name} is {Show(recorded)}, not {Show(reported)}";
    }

    private bool IsCoarse(double? coarseness) => coarseness * coarseness * Math.Sqrt(sample.Size) > LeastCoarseness;

    private bool OmitsMany() => data.Omitted is { } rows && (rows.Weights?.Sum() ?? rows.Count) >= LeastOmitted * Math.Sqrt(sample.Size);

    private string? Warning(ModelResult row, Fit fit, CancellationToken cancellation)
    {
        Observations pooled = sample.Pooled.Points, kept = Thinned(pooled, MostRows);

        // On some of the rows, only the difference between two fits tells what the recording does.
        double[]? before = kept == pooled ? fit.Parameters : Climb(Problem.Of(fit.Model, kept), fit.Parameters, cancellation);
        WrittenRows all = WrittenRows.Of(kept);
        if (data.Omitted?.Distinct(out _) is { } omitted)
            all = all.Concat(WrittenRows.Of(Thinned(Observations.Own(omitted.Angles, omitted.Values, omitted.Weights), MostOmitted)));
        var steps = new Rounding(IsCoarse(sample.Recording.Angles?.Coarseness) ? null : 0, ValueStep: null);
        double? calm = data.CalmThreshold > 0
            ? RoundingNotes.CalmEdge(Recording.SchemeOf(all, steps, data.CalmThreshold)) ?? data.CalmThreshold
            : null;
        var recorded = Problem.Of(fit.Model, Recording.AsCells(all, order: null, steps, calm, out _));

        // Omitted rows can move a fit a long way, most of which is cheaper to go on points that are scattered over the cells.
        double[]? nearer = data.Omitted is null ? null : Climb(recorded.Reduced(MostRows), fit.Parameters, cancellation);
        double[]? after = Climb(recorded, nearer ?? fit.Parameters, cancellation);
        if (before is null || after is null || Changes(row, fit, before, after) is not [_, ..] changes)
            return null;
        string flags = calm is double threshold ? $"--rounded auto --calm {RoundingNotes.Number(threshold)}" : "--rounded auto";
        string cause = data.Omitted is null ? "Rounding moves" : "Rounding and the rows that were set aside move";
        string error = row.RobustCovariance is null ? "a standard error" : "a standard error for independent rows";
        return $"{cause} the estimates of {row.Name} by more than {error}: as recorded, {string.Join("; ", changes)}. "
            + $"Add {flags} to fit the rows as they were recorded.";
    }

    // The largest in standard errors first.
    private static List<string> Changes(ModelResult row, Fit fit, double[] before, double[] after)
    {
        double[] sizes = new double[after.Length], shifts = new double[after.Length];
        for (int i = 0; i < after.Length; i++)
        {
            ParameterResult estimate = row.Parameters[fit.Model.Parameters[i].Name];
            shifts[i] = estimate.Period is double period ? Circle.Wrap(after[i] - before[i], period) : after[i] - before[i];
            sizes[i] = Math.Abs(shifts[i]) / estimate.StandardError ?? 0;
        }
        List<string> changes = [];
        while (changes.Count < MostNamed && sizes.Max() > 1)
        {
            int i = Array.IndexOf(sizes, sizes.Max());
            sizes[i] = 0;
            Parameter parameter = fit.Model.Parameters[i];
            double reported = row.Parameters[parameter.Name].Estimate;
            double recorded = parameter.IsLogScaled ? reported * after[i] / before[i] : reported + shifts[i];
            changes.Add(Change(parameter.Name, parameter.Period is double period ? Circle.Wrap(recorded, period) : recorded, reported));
        }
        return changes;
    }
}
