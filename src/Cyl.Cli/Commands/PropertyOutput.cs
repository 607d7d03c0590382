using System.CommandLine;
using Cyl.Cli.Flags;
using Cyl.Host;
using Cyl.Host.Utilities;
using Cyl.Reports.Tables;

namespace Cyl.Cli.Commands;

/// <summary>The probability below a point, and the density there.</summary>
internal sealed record DensityPoint(double At, double Density, double Cdf);

/// <summary>The point below which a probability lies.</summary>
internal sealed record QuantilePoint(double Probability, double Value);

/// <summary>What <c>describe</c> and <c>predict</c> share.</summary>
internal static class PropertyOutput
{
    private const int Digits = 6;

    /// <summary>The numbers of a flag; empty if it is absent.</summary>
    public static double[] Numbers(this ParseResult parsed, Option<string[]> flag) =>
        parsed.Entries(flag) is var entries && entries.Length == 0 && parsed.GetResult(flag) is not null
            ? throw new InputException($"{flag.Name} needs at least one number.")
            : Array.ConvertAll(entries, entry => Flag.Number(entry, flag.Name));

    /// <summary>The angles of a flag, with a warning if they look like degrees.</summary>
    public static double[] Angles(this ParseResult parsed, Option<string[]> flag, Terminal terminal)
    {
        double[] angles = parsed.Numbers(flag);
        if (Array.FindAll(angles, angle => Math.Abs(angle) > 6.3) is [double first, ..])
            terminal.Warn(
                Text.Invariant($"{flag.Name} takes radians: for {first} degrees, give {first * Math.PI / 180:G6}."));
        return angles;
    }

    public static Paragraph Heading(Distribution distribution) => new($"{distribution.Model.Name} with " +
        string.Join(", ", distribution.Parameters.Select(pair => Text.Invariant($"{pair.Key}={pair.Value:G6}"))));

    /// <summary>A figure, or in words why there is none.</summary>
    public static Cell Show(double? figure) => figure is null ? "does not exist"
        : double.IsFinite(figure.Value) ? Cell.Significant(figure, Digits)
        : "not computed";

    public static string Label(double number) => Text.Invariant($"{number:G12}");
}
