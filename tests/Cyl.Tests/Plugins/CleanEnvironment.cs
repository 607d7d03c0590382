using System.Runtime.CompilerServices;

namespace Cyl.Tests;

/// <summary>Keeps the developer's own plugins and cache out of every test.</summary>
internal static class CleanEnvironment
{
    [ModuleInitializer]
    public static void Apply()
    {
        Environment.SetEnvironmentVariable("CYL_PLUGINS", null);
        Environment.SetEnvironmentVariable("CYL_HOME", Path.Combine(AppContext.BaseDirectory, "home"));
    }
}
