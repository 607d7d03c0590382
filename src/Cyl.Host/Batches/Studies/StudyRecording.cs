using Cyl.Host.Batches.Studies;
using Cyl.Host.Samples;

namespace Cyl.Host;

/// <summary>How a study records its simulated rows, and whether it then fits them so.</summary>
public sealed record StudyRecording
{
    /// <summary>The step of the angles in degrees; 0 leaves them exact.</summary>
    public double AngleDegrees { get; init; }

    /// <summary>The step of the values; 0 leaves them exact.</summary>
    public double ValueStep { get; init; }

    /// <summary>Values up to this one are written as calms; null for none but those that round to zero.</summary>
    public double? Calm { get; init; }

    /// <summary>
    /// Whether the rows are fitted as exact points without their calms, which shows what ignoring the recording costs.
    /// </summary>
    public bool FitAsPoints { get; init; }

    internal static StudyRecording Read(SpecificationValue recording)
    {
        recording.AllowOnly("angleDegrees", "valueStep", "calm", "fitAsPoints");
        return new StudyRecording
        {
            AngleDegrees = recording.Optional("angleDegrees")?.Number() ?? 0,
            ValueStep = recording.Optional("valueStep")?.Number() ?? 0,
            Calm = recording.Optional("calm")?.Number(),
            FitAsPoints = recording.Optional("fitAsPoints")?.Truth() ?? false,
        };
    }

    /// <summary>What is wrong with it, as a clause; null if nothing is.</summary>
    internal string? Fault(bool isSpherical) => this switch
    {
        _ when isSpherical => "rows on the sphere cannot be rounded.",
        { AngleDegrees: not (>= 0 and <= 180) } => "angleDegrees must be from 0 to 180.",
        { ValueStep: not (>= 0 and < double.PositiveInfinity) } => "valueStep must be zero or more.",
        { Calm: not (null or (>= 0 and < double.PositiveInfinity)) } => "calm must be zero or more.",
        _ => null,
    };

    internal DataSet Record(Observations exact, Covariates? covariates, string label)
    {
        var steps = new Rounding(AngleDegrees * Math.PI / 180, ValueStep);
        Observations written = steps.Apply(exact, Calm);
        if (!FitAsPoints)
            return DataSet.Rounded(written, steps, Calm, label).WithCovariates(covariates);

        DataSet points = new DataSet(written, label).WithCovariates(covariates);
        return Calm is null ? points : points.WithoutCalms(0);
    }
}
