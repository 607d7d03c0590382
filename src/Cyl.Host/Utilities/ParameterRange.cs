using System.Globalization;

namespace Cyl.Host.Utilities;

/// <summary>Words a parameter's bounds.</summary>
internal static class ParameterRange
{
    /// <summary>Such as "(0, inf)" or "[-1, 1]".</summary>
    public static string Of(Parameter parameter)
    {
        char opening = parameter.IncludesLower ? '[' : '(';
        char closing = parameter.IncludesUpper ? ']' : ')';
        return parameter.Period switch
        {
            2 * Math.PI => "[-pi, pi)",
            Math.PI => "[-pi/2, pi/2)",
            _ => $"{opening}{End(parameter.Lower)}, {End(parameter.Upper)}{closing}",
        };
    }

    private static string End(double bound) => bound switch
    {
        double.NegativeInfinity => "-inf",
        double.PositiveInfinity => "inf",
        _ => bound.ToString("G6", CultureInfo.InvariantCulture),
    };
}
