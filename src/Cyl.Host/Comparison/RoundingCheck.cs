using System.Globalization;
using Cyl.Host.Fitting;
using Cyl.Host.Inference;
using Cyl.Host.Likelihoods;
using Cyl.Host.Notes;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;
using Cyl.Numerics;

namespace Cyl.Host.Comparison;

/// <summary>
/// For rows that were taken as exact points: warns if the winner's fit as recorded is more than a standard error away.
/// </summary>
internal static class RoundingCheck
{
    // The note names so many parameters.
    private const int MaxNamed = 3;

    /// <summary>
    /// Both arrays are in the order of the candidates. A winner that has no standard errors, or that cannot be
    /// corrected, leaves its place to the next.
    /// </summary>
    public static void AddTo(List<Note> notes, ModelResult[] models, Fit[] fits, Sample sample, FitSettings settings)
    {
        if (!sample.IgnoresRecording)
            return;
        foreach ((ModelResult row, Fit fit) in models.Zip(fits).OrderBy(pair => pair.First.Rank))
        {
            if (row.Covariance is null
                || RoundingCorrection.Of(fit, Problem.Of(fit.Model, sample), settings) is not { } corrected)
                continue;
            if (Changes(row, fit, corrected) is [_, ..] changes)
                notes.Add(NoteCode.RoundingMatters, row.Name, Warning(row, changes, sample));
            return;
        }
    }

    private static string Warning(ModelResult row, string[] changes, Sample sample)
    {
        string calm = sample.Omissions.CalmThreshold > 0
            ? $" --calm {RoundingNotes.Number(sample.Recording.Calm)}"
            : "";
        string cause = sample.Omissions.Rows is null
            ? "Rounding moves"
            : "Rounding and the rows that were set aside move";
        string error = row.RobustCovariance is null ? "a standard error" : "a standard error for independent rows";
        return $"{cause} the estimates of {row.Name} by more than {error}: as recorded, {string.Join("; ", changes)}. "
            + $"Add --rounded auto{calm} to fit the rows as they were recorded.";
    }

    // The largest in standard errors first.
    private static string[] Changes(ModelResult row, Fit fit, double[] corrected) =>
    [
        .. (from pair in fit.Model.Parameters.Zip(corrected)
            let reported = row.Parameters[pair.First.Name]
            let difference = pair.Second - reported.Estimate
            let shift = reported.Period is null ? difference : Circle.Wrap(difference, reported.Period.Value)
            let errors = Math.Abs(shift) / reported.StandardError
            where errors > 1
            orderby errors descending
            select Change(pair.First.Name, pair.Second, reported.Estimate)).Take(MaxNamed),
    ];

    // To three digits, or as many more as show the difference.
    private static string Change(string name, double recorded, double reported)
    {
        double size = Math.Max(Math.Abs(recorded), Math.Abs(reported));
        double lastPlace = Math.Floor(Math.Log10(Math.Min(size / 100, Math.Abs(recorded - reported))));
        string format = lastPlace is < -8 or > 8 ? "G4" : Text.Invariant($"F{Math.Max(-lastPlace, 0)}");
        string Show(double number) => number.ToString(format, CultureInfo.InvariantCulture);
        return $"{name} is {Show(recorded)}, not {Show(reported)}";
    }
}
