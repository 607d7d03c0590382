using Cyl.Numerics;

namespace Cyl.Host;

/// <summary>
/// The distribution that a bootstrap should draw from when rows are coarsely rounded or calms are missing. The reported fit takes
/// the rows as exact and complete, so it is biased, and samples from it would misfit less than the rows do. Stochastic EM undoes
/// that: it fills in the calms and the lost digits from the current fit, fits again, and repeats.
/// </summary>
internal static class UnroundedFit
{
    // The rounds of EM, the filled rows that each fits, and the Metropolis steps of each row in a round.
    private const int Rounds = 12, Rows = 4000, Proposals = 2;

    // Rounding to a tenth of the spread adds less than a thousandth to the variance.
    private const double Harmless = 0.1;

    /// <summary>The corrected distribution; the fit itself where there is nothing to correct, or the first round fails.</summary>
    /// <param name="fitted">The fit to the recorded rows.</param>
    /// <param name="rows">The recorded rows.</param>
    /// <param name="recording">How they were recorded.</param>
    /// <param name="refit">Fits the model; null if it cannot.</param>
    /// <param name="random">The stream.</param>
    public static Distribution Of(
        Distribution fitted, Sample rows, Recording recording, Func<Sample, Distribution?> refit, Random random)
    {
        // The filled rows have no order, so they cannot correct a chain.
        if (recording.Scheme is not null || RegimeModel.IsChain(fitted.Model)
            || (!recording.IsTruncated && recording.Coarseness < Harmless))
            return fitted;

        // Several copies of a small sample average out the chance in the filling.
        Observations some = rows.Spread(Rows).Points;
        var points = new (double Angle, double Value)[some.Count * (Rows / some.Count)];
        for (int i = 0; i < points.Length; i++)
            points[i] = Propose(some, i % some.Count, recording, random);
        for (int round = 0; round < Rounds; round++)
        {
            for (int i = 0; i < points.Length && recording.IsRounded; i++)
                points[i] = Move(points[i], fitted, () => Propose(some, i % some.Count, recording, random), random);
            List<(double Angle, double Value)> all = [.. points];
            if (recording.IsTruncated)
                fitted.Simulate(points.Length, recording, random, calms: all);
            var filled = Observations.OnCircle([.. all.Select(row => Circle.Wrap(row.Angle))], [.. all.Select(row => row.Value)]);
            if (refit(new Sample(filled)) is not { } next)
                break;
            fitted = next;
        }
        return fitted;
    }

    // Metropolis steps within the row's cell.
    private static (double, double) Move(
        (double Angle, double Value) point, Distribution law, Func<(double, double)> propose, Random random)
    {
        double log = law.LogDensity(point.Angle, point.Value);
        for (int step = 0; step < Proposals; step++)
        {
            (double angle, double value) = propose();
            if (law.LogDensity(angle, value) is var other && random.NextDouble() < Math.Exp(other - log))
                (point, log) = ((angle, value), other);
        }
        return point;
    }

    private static (double Angle, double Value) Propose(Observations rows, int row, Recording recording, Random random)
    {
        double Within(Interval known, double least) =>
            known.IsExact ? known.Lower : known.Upper - (known.Upper - Math.Max(known.Lower, least)) * random.NextDouble();

        double value = rows.Values[row];
        RowCell cell = recording.CellOf(rows.Angles[row], value);
        return (Within(cell.Angle, double.MinValue), Within(cell.Value, value > 0 ? 0 : double.MinValue));
    }
}
