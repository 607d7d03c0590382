using Cyl.Host.Notes;
using Cyl.Host.Utilities;

namespace Cyl.Host.Samples;

/// <summary>Says what was guessed of a recording, and where what was stated does not match the rows.</summary>
internal static class RoundingNotes
{
    // A stated step is doubted when the rows' own is this many times as long or as short, and they are many enough to
    // show it.
    private const double OtherStep = 1.4;
    private const int MinToDoubt = 200;

    // The limits of cells that are narrower than this share of the spread hardly matter.
    private const double TellingCoarseness = 0.1;

    public static void Add(
        List<Note> notes, WrittenRows distinct, Recording recording, Rounding steps, double? calm, DataSummary summary)
    {
        if (steps.AngleStep is null || steps.ValueStep is null)
            notes.Add(NoteCode.RoundingFound,
                $"--rounded auto took {Account(summary)}. If that is wrong, give the steps and --calm.");
        if (recording.Values is { IsUneven: true, Coarseness: > TellingCoarseness })
        {
            notes.Add(NoteCode.RoundingDoubted, "The values lie on uneven levels, so their cells were taken to meet "
                + "halfway. If they stand for classes with other limits, the fits are biased: "
                + "write each as its range, such as 3.4-5.5.");
        }
        if (calm > 0 && !recording.HasCalms)
            notes.Add(NoteCode.CalmIgnored, "--calm was not applied, because some values are negative.");
        if (calm > 0 && recording.EdgeAboveCalms is double edge)
        {
            notes.Add(NoteCode.RoundingDoubted, $"The calms count as values up to {Number(recording.Calm)}, but the "
                + $"next cell starts at {Number(edge)}, so no row can lie between the two, and the fits are biased. "
                + $"If those values were rounded down to calms, pass --calm {Number(edge)}.");
        }
        if (summary.Used < MinToDoubt || steps is not ({ AngleStep: > 0 } or { ValueStep: > 0 }))
            return;
        Recording seen = Recording.Detect(distinct, Rounding.Auto, calm);
        if (Differs(steps.AngleStep, seen.Angles))
            Doubt(notes, "angles", Angle(steps.AngleStep!.Value, summary.AngleUnit),
                Angle(seen.Angles!.Width, summary.AngleUnit));
        if (Differs(steps.ValueStep, seen.Values))
            Doubt(notes, "values", Number(steps.ValueStep!.Value), Number(seen.Values!.Width));
    }

    /// <summary>"angles to 10 degrees, values to 1, and values up to 2.5 as calms (412 rows)".</summary>
    public static string Account(DataSummary summary)
    {
        RoundingSummary taken = summary.Rounding!;
        List<string> parts =
            [taken.AngleStep == 0 ? "angles as exact" : $"angles to {Angle(taken.AngleStep, summary.AngleUnit)}"];
        if (taken.Ranges + taken.Calms < summary.Used)
            parts.Add(taken.ValueStep == 0 ? "values as exact" : $"values to {Number(taken.ValueStep)}");
        if (taken.Calms > 0)
            parts.Add($"{Text.Count(taken.Calms, "calm")} as up to {Number(taken.CalmThreshold!.Value)}");
        if (taken.Ranges > 0)
            parts.Add($"{Text.Count(taken.Ranges, "value")} as {(taken.Ranges == 1 ? "a range" : "ranges")}");
        if (taken.WithoutAngle > 0)
            parts.Add($"{Text.Count(taken.WithoutAngle, "row")} without an angle by the value alone");
        return Text.List(parts);
    }

    public static string Angle(double angle, AngleUnit unit) => unit switch
    {
        AngleUnit.Degrees => Text.Invariant($"{angle * 180 / Math.PI:G5} ")
            + Text.Invariant($"{(Math.Abs(angle * 180 / Math.PI - 1) < 1e-6 ? "degree" : "degrees")}"),
        AngleUnit.Hours => Text.Invariant($"{angle * 12 / Math.PI:G4} h"),
        _ => Text.Invariant($"{angle:G4} rad"),
    };

    public static string Number(double number) => Text.Invariant($"{number:G4}");

    private static bool Differs(double? stated, RoundingGrid? seen) =>
        stated > 0 && seen is not null && (seen.Width > OtherStep * stated || stated > OtherStep * seen.Width);

    private static void Doubt(List<Note> notes, string column, string stated, string seen) =>
        notes.Add(NoteCode.RoundingDoubted, $"--rounded gives the {column} a step of {stated}, but they lie about "
            + $"{seen} apart. Check the step, or pass --rounded auto.");
}
