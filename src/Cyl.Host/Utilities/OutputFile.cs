using System.Text;

namespace Cyl.Host.Utilities;

/// <summary>A new file without a buffer, so that closing it never writes, and never fails on a full disk.</summary>
internal sealed class OutputFile(string path)
    : FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.Read, bufferSize: 0)
{
    /// <summary>
    /// Writes UTF-8 with LF line ends. Flush it, but do not dispose it: after a failure that would write again.
    /// </summary>
    public StreamWriter OpenWriter() => new(this, new UTF8Encoding(false), bufferSize: 1 << 13) { NewLine = "\n" };

    /// <summary>
    /// .NET reports a limit on the size of files, such as clusters set, as an argument that is out of range.
    /// </summary>
    public static IOException TooLarge(ArgumentOutOfRangeException error) =>
        new("a file has reached the largest size allowed", error);

    public override void Write(byte[] buffer, int offset, int count)
    {
        try
        {
            base.Write(buffer, offset, count);
        }
        catch (ArgumentOutOfRangeException error)
        {
            throw TooLarge(error);
        }
    }
}
