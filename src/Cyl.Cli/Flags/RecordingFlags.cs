using System.CommandLine;
using Cyl.Cli.Commands;
using Cyl.Host;

namespace Cyl.Cli.Flags;

/// <summary>The flags that say how simulated rows are written down.</summary>
internal sealed class RecordingFlags
{
    private readonly Option<string> rounded = Flag.Single(
        "--rounded", "auto|ANGLE,VALUE", "Round to these steps (0 is exact); auto is as the rows of --from were.");
    private readonly Option<string> calm =
        Flag.Single("--calm", "X", "Write values up to X as calms: an angle and a value of 0.");
    private readonly Option<string> unit =
        Flag.OneOf("--unit", "The unit of the angles that are written, and of their step.", "rad", "deg");

    public void AddTo(CylCommand command) => command.AddGroup("How to record the rows", rounded, calm, unit);

    /// <exception cref="InputException">A flag is malformed, or does not suit the model.</exception>
    public Plan Read(ParseResult parsed, Model model, DataSummary? fittedTo)
    {
        bool inDegrees = parsed.Word(unit) == "deg";
        double? threshold = parsed.GetValue(calm) is { } number ? Flag.Number(number, calm.Name) : null;
        Rounding? steps = parsed.GetValue(rounded) is { } text ? InputFlags.ParseRounding(text) : null;
        if (model.SphereDimension is not null && (inDegrees || threshold is not null || steps is not null))
            throw new InputException(
                "--rounded, --calm and --unit are for a single angle, and this model is on the sphere.");
        if (steps != Rounding.Auto)
        {
            Rounding? unasked = threshold is null ? null : new Rounding(0, 0);
            return new Plan(steps?.InRadians(inDegrees ? 360 : Math.Tau) ?? unasked, threshold, inDegrees);
        }
        RoundingSummary taken = fittedTo?.Rounding
            ?? throw new InputException(
                "--rounded auto needs --from a result that was fitted with --rounded. Or give the two steps.");
        return new Plan(new Rounding(taken.AngleStep, taken.ValueStep), threshold ?? taken.CalmThreshold, inDegrees);
    }

    /// <param name="Steps">With the angle's in radians; null leaves the rows as they were drawn.</param>
    /// <param name="Calm">The calm threshold.</param>
    /// <param name="InDegrees">Whether angles are written in degrees from 0 up to 360.</param>
    internal sealed record Plan(Rounding? Steps, double? Calm, bool InDegrees)
    {
        public double Written(double angle)
        {
            if (!InDegrees)
                return angle;
            double degrees = (angle * 180 / Math.PI + 360) % 360;
            return Steps?.AngleStep > 0 ? Math.Round(degrees, 9) % 360 : degrees;
        }
    }
}
