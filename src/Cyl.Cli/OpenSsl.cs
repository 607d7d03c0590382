using System.Runtime.InteropServices;
using Cyl.Host;

namespace Cyl.Cli;

/// <summary>
/// On Linux, .NET computes checksums with the system's OpenSSL, and aborts the process if there is none.
/// </summary>
internal static class OpenSsl
{
    private static readonly string[] Versions = ["3", "1.1", "4", "1.0.0", "10"];

    /// <exception cref="InputException">It is needed and missing.</exception>
    public static void Require()
    {
        string? chosen = Environment.GetEnvironmentVariable("DOTNET_OPENSSL_VERSION_OVERRIDE");
        bool Loads(string? version) => version is not null && NativeLibrary.TryLoad($"libssl.so.{version}", out _);
        if (OperatingSystem.IsLinux() && !Loads(chosen) && !Array.Exists(Versions, Loads))
        {
            throw new InputException("Cyl needs the OpenSSL library for its checksums, and this system has none. "
                + "Install it: the package is libssl3 on Debian and Ubuntu, and openssl-libs on Fedora.");
        }
    }
}
