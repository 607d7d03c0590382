using System.Runtime.InteropServices;
using Cyl.Host.Utilities;
using Microsoft.Win32.SafeHandles;

namespace Cyl.Cli;

/// <summary>Whoever read the results, such as <c>head</c>, has seen enough.</summary>
internal sealed class OutputClosedException : Exception;

/// <summary>
/// Standard output that notices when its reader has gone. The console's own stream takes every write in silence.
/// </summary>
internal sealed class StandardOutput : OutputStream
{
    // A short output ends by itself, so it is not watched.
    private const int Unwatched = 1 << 16;

    // EPIPE, and its three forms on Windows.
    private const int BrokenPipe = 32, EndedPipe = 109, ClosingPipe = 232, UnconnectedPipe = 233;

    private const int OutputHandle = -11;

    private readonly Stream console = Console.OpenStandardOutput();
    private readonly Lazy<FileStream?> pipe = new(OpenPipe);
    private long written;

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        try
        {
            WriteWatching(buffer);
        }
        catch (ArgumentOutOfRangeException error)
        {
            throw OutputFile.TooLarge(error);
        }
    }

    private void WriteWatching(ReadOnlySpan<byte> buffer)
    {
        written += buffer.Length;
        if (written > Unwatched && OperatingSystem.IsWindows() && Console.IsOutputRedirected)
        {
            WriteOnWindows(buffer);
            return;
        }
        if (written <= Unwatched || buffer.IsEmpty || pipe.Value is not { } direct)
        {
            console.Write(buffer);
            return;
        }

        // The console's stream knows how to wait for a full pipe. One byte goes past it, since that is written whole or
        // not at all.
        console.Write(buffer[..^1]);
        try
        {
            direct.Write(buffer[^1..]);
        }
        catch (IOException error)
        {
            if (error.HResult == BrokenPipe)
                throw new OutputClosedException();
            console.Write(buffer[^1..]);
        }
    }

    private static void WriteOnWindows(ReadOnlySpan<byte> buffer)
    {
        for (int done; !buffer.IsEmpty; buffer = buffer[done..])
        {
            if (!WriteFile(
                GetStdHandle(OutputHandle), ref MemoryMarshal.GetReference(buffer), buffer.Length, out done, 0))
            {
                throw Marshal.GetLastPInvokeError() is EndedPipe or ClosingPipe or UnconnectedPipe
                    ? new OutputClosedException()
                    : new IOException(Marshal.GetLastPInvokeErrorMessage());
            }
        }
    }

    [DllImport("kernel32", ExactSpelling = true)]
    [DefaultDllImportSearchPaths(DllImportSearchPath.System32)]
    private static extern nint GetStdHandle(int which);

    [DllImport("kernel32", ExactSpelling = true, SetLastError = true)]
    [DefaultDllImportSearchPaths(DllImportSearchPath.System32)]
    private static extern bool WriteFile(nint file, ref byte bytes, int count, out int written, nint overlapped);

    // On a file, a second stream would keep a position of its own.
    private static FileStream? OpenPipe()
    {
        if (OperatingSystem.IsWindows())
            return null;
        var stream = new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0);
        return stream.CanSeek ? null : stream;
    }
}

/// <summary>
/// Standard error that never fails: a message that has nowhere to go must not cost the results or the exit code.
/// </summary>
internal sealed class StandardError : OutputStream
{
    private Stream? console;

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        try
        {
            (console ??= Console.OpenStandardError()).Write(buffer);
        }
        catch (Exception error) when (error
            is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            // A full disk, a closed descriptor, or a limit on the size of files.
        }
    }
}

/// <summary>A stream that can only be written, and holds nothing back.</summary>
internal abstract class OutputStream : Stream
{
    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public abstract override void Write(ReadOnlySpan<byte> buffer);

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Flush()
    {
    }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();
}
