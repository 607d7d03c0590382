using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;
using Cyl.Host.Utilities;

namespace Cyl.Host.Batches.Running;

/// <summary>Seeds and file names that follow from what an item is, never from where or when it runs.</summary>
internal static class Identity
{
    private const int LongestLabel = 40;

    /// <summary>A seed below 2^53, which every JSON reader keeps exactly.</summary>
    public static long Seed(params object?[] parts) => (long)(BinaryPrimitives.ReadUInt64BigEndian(Hash(parts)) >> 11);

    /// <summary>
    /// A name that is safe on every file system: a readable trace of the label, then a hash of the parts.
    /// It has no dot or separator and never stands bare, so it is neither a path nor a device such as CON.
    /// </summary>
    public static string FileName(string label, params object?[] parts)
    {
        string trace = string.Concat(
            label.TakeLast(LongestLabel).Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : '_'))
            .Trim('_');
        return $"{(trace == "" ? "item" : trace)}-{Convert.ToHexStringLower(Hash(parts), 0, 8)}";
    }

    // Each part is led by its length, so that no two lists give the same text.
    private static byte[] Hash(object?[] parts) =>
        SHA256.HashData(Encoding.UTF8.GetBytes(string.Concat(parts.Select(part => part is null ? "-"
            : Text.Invariant($"{part}") is var text ? Text.Invariant($"{text.Length}:{text}")
            : ""))));
}
