namespace Cyl.Host.Models;

internal static class ParameterUnits
{
    /// <summary>The size that a parameter in this unit has where the values have the given size.</summary>
    public static double SizeAt(this ParameterUnit unit, double valueSize) =>
        unit switch { ParameterUnit.Value => valueSize, ParameterUnit.InverseValue => 1 / valueSize, _ => 1 };

    /// <summary>The same for a parameter, which may be a coefficient.</summary>
    public static double SizeAt(this Parameter parameter, double valueSize) =>
        parameter.Unit.SizeAt(valueSize) * parameter.SizeFactor;
}
