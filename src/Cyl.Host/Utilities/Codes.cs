namespace Cyl.Host.Utilities;

/// <summary>Spells the member of an enum as JSON and CSV results do.</summary>
internal static class Codes
{
    public static string Of(Enum code)
    {
        string name = code.ToString();
        return char.ToLowerInvariant(name[0]) + name[1..];
    }
}
