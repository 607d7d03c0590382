using CsCheck;

namespace Cyl.Tests;

internal static class Seeded
{
    /// <summary>
    /// Checks a property on the same cases in every run. CsCheck's own seed fixes only the first case.
    /// </summary>
    public static void ForCases<T>(this Gen<T> cases, int count, Action<T> assert)
    {
        for (ulong index = 0; index < (ulong)count; index++)
            cases.Sample(assert, seed: new PCG(1, (index + 1) * 0x9E3779B97F4A7C15).ToString(), iter: 1, threads: 1);
    }
}
