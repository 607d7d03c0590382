namespace Cyl.Host.Utilities;

/// <summary>Facts about this build of Cyl.</summary>
internal static class Product
{
    public static string Version { get; } = typeof(Product).Assembly.GetName().Version!.ToString(3);
}
