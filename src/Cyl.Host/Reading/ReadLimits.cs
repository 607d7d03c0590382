using Cyl.Host.Utilities;

namespace Cyl.Host.Reading;

/// <summary>
/// The sizes past which a file is refused. All lie far above real files, and docs/input.md states them.
/// </summary>
internal static class ReadLimits
{
    public const int LineBytes = 4 << 20;
    public const int Columns = 20_000;
    public const int Rows = 200_000_000;
    public const int WorkbookBytes = 1 << 30;
    public const long SheetCells = 200_000_000;
    public const double Weight = 1e12;

    private const long UnpackedBytes = 32L << 30, AlwaysUnpackedBytes = 64 << 20;
    private const int PackingRatio = 200;

    public static InputException LongLine(string label, long line) => Messages.At(
        label, line, $"the line is longer than the limit of {LineBytes >> 20} MB, so this is not a table of text.");

    /// <summary>Tables pack 3 to 30 times, so the ratio stops a runaway archive long before its size would.</summary>
    public static void RequireUnpackable(string label, long packed, long unpacked)
    {
        if (unpacked > UnpackedBytes)
            throw new InputException($"{label}: the file unpacks to more than the limit of {UnpackedBytes >> 30} GB.");
        if (unpacked > AlwaysUnpackedBytes && unpacked / PackingRatio > packed)
            throw new InputException($"{label}: the file unpacks to over {PackingRatio} times its size, which is the "
                + "limit. Unpack it first.");
    }
}
